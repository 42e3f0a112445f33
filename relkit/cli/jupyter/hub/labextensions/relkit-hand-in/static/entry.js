// The "Hand in" button on a handout's toolbar. It needs no kernel, and sends what is on the screen.
// JupyterLab loads an extension through these two methods, `init` and `get`, so nothing is built.
(() => {
  let shared;
  const library = async (name) => (await Object.values(shared[name])[0].get())();

  async function plugin() {
    const { ToolbarButton } = await library("@jupyterlab/apputils");
    const { PageConfig } = await library("@jupyterlab/coreutils");
    const texts = JSON.parse(PageConfig.getOption("relkitHandIn"));

    // Not JupyterLab's dialog, which would wait behind its complaints about a lost connection.
    function tell(title, text) {
      const dialog = document.body.appendChild(document.createElement("dialog"));
      dialog.className = "relkit-receipt";
      dialog.innerHTML = '<h2></h2><p></p><button class="jp-mod-styled jp-mod-accept">OK</button>';
      const [heading, body, button] = dialog.children;
      [heading.textContent, body.textContent] = [title, text];
      button.onclick = dialog.onclose = () => dialog.remove();
      dialog.showModal();
    }

    async function send(notebook) {
      const body = new Blob([notebook], { type: "application/json" });
      if (body.size > texts.maxBytes) return { refusal: texts.large };
      const reply = await fetch(`${PageConfig.getOption("hubPrefix")}api/relkit/hand-in`, {
        method: "POST",
        headers: { Authorization: `token ${PageConfig.getToken()}` },
        body,
      });
      return reply.json();
    }

    async function handIn(context) {
      // Not awaited: a full disk or a question about the file must not make the work late.
      context.save().catch(console.error);
      const answer = await send(JSON.stringify(context.model.toJSON(), null, 1)).catch(() => ({}));
      if (answer.receipt) tell(texts.done, `${answer.receipt}\n${texts.kept}`);
      else tell(texts.failed, answer.refusal || texts.unanswered);
    }

    function isHandout(model) {
      const names = (cell) => /\bstart\([^()]*\bstudent=/.test(cell.sharedModel.getSource());
      return model.getMetadata("relkit")?.student_id || [...model.cells].some(names);
    }

    async function addButton(panel, context) {
      await context.ready;
      if (!isHandout(context.model)) return;
      const button = new ToolbarButton({
        label: texts.label,
        tooltip: texts.tip,
        className: "relkit-hand-in",
        onClick: async () => {
          button.enabled = false;
          await handIn(context).finally(() => (button.enabled = true));
        },
      });
      // First, since a narrow screen folds the last buttons away.
      panel.toolbar.insertItem(0, "relkit-hand-in", button);
    }

    function activate(app) {
      document.head.appendChild(document.createElement("style")).textContent = `
        .relkit-hand-in { background: var(--jp-brand-color1) !important; padding: 0 8px; }
        .relkit-hand-in * { color: var(--jp-ui-inverse-font-color1) !important; font-weight: 600; }
        .relkit-receipt { max-width: 34em; padding: 8px 24px 20px; border: 0; border-radius: 6px;
          font: 15px/1.5 var(--jp-ui-font-family); white-space: pre-wrap;
          color: var(--jp-ui-font-color0); background: var(--jp-layout-color1); }
        .relkit-receipt::backdrop { background: #0006; }
        .relkit-receipt button { float: right; min-width: 5em; }`;
      app.docRegistry.addWidgetExtension("Notebook", {
        createNew: (panel, context) => void addButton(panel, context),
      });
    }

    return { id: "relkit-hand-in:plugin", autoStart: true, activate };
  }

  (window._JUPYTERLAB ??= {})["relkit-hand-in"] = {
    init: (scope) => void (shared = scope),
    get: async () => {
      const module = { __esModule: true, default: await plugin() };
      return () => module;
    },
  };
})();
