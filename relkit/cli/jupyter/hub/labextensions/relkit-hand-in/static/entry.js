// A student's JupyterLab on the hub: the "Hand in" button, and a first page that stays current.
// JupyterLab loads an extension through two methods, `init` and `get`, so nothing is built.
(() => {
  const STYLE = `
    .relkit-hand-in { background: var(--jp-brand-color1) !important; padding: 0 8px; }
    .relkit-hand-in * { color: var(--jp-ui-inverse-font-color1) !important; font-weight: 600; }
    .relkit-receipt { max-width: 34em; padding: 8px 24px 20px; border: 0; border-radius: 6px;
      font: 15px/1.5 var(--jp-ui-font-family); white-space: pre-wrap;
      color: var(--jp-ui-font-color0); background: var(--jp-layout-color1); }
    .relkit-receipt::backdrop { background: #0006; }
    .relkit-receipt a { color: var(--jp-content-link-color); text-decoration: underline;
      display: block; margin: 0.6em 0; }
    .relkit-receipt button { float: right; min-width: 5em; }`;
  const add = (parent, tag, properties) =>
    parent.appendChild(Object.assign(document.createElement(tag), properties));
  let shared;
  const library = async (name) => (await Object.values(shared[name])[0].get())();

  // Not JupyterLab's dialog, which would wait behind its complaints about a lost connection.
  function tell(title, text, ...links) {
    const dialog = add(document.body, "dialog", { className: "relkit-receipt" });
    const close = (dialog.onclose = () => dialog.remove());
    add(dialog, "h2", { textContent: title });
    add(dialog, "p", { textContent: text });
    for (const link of links) add(dialog, "a", link);
    const className = "jp-mod-styled jp-mod-accept";
    add(dialog, "button", { textContent: "OK", className, onclick: close, autofocus: true });
    dialog.showModal();
  }

  function isHandout(model) {
    const names = (cell) => /\bstart\([^()]*\bstudent=/.test(cell.sharedModel.getSource());
    return model.getMetadata("relkit")?.student_id || [...model.cells].some(names);
  }

  async function plugin() {
    const { ToolbarButton } = await library("@jupyterlab/apputils");
    const { PageConfig } = await library("@jupyterlab/coreutils");
    const { ServerConnection } = await library("@jupyterlab/services");
    const given = JSON.parse(PageConfig.getOption("relkit"));

    async function send(body) {
      if (body.size > given.maxBytes) return { refusal: given.large };
      const settings = ServerConnection.makeSettings();
      const address = `${settings.baseUrl}relkit/hand-in`;
      const request = { method: "POST", body, signal: AbortSignal.timeout(180_000) };
      return (await ServerConnection.makeRequest(address, request, settings)).json();
    }

    // It needs no kernel, and sends what is on the screen.
    async function handIn(context) {
      // Not awaited: a full disk or a question about the file must not make the work late.
      context.save().catch(console.error);
      const text = JSON.stringify(context.model.toJSON(), null, 1);
      const notebook = new Blob([text], { type: "application/json" });
      const answer = await send(notebook).catch(() => ({}));
      if (answer.receipt) return tell(given.done, `${answer.receipt}\n${given.kept}`);
      if (answer.refusal) return tell(given.failed, answer.refusal);
      const download = context.path.split("/").pop();
      const spawn = `${PageConfig.getOption("hubPrefix")}spawn`;
      tell(
        given.unsure,
        given.unanswered,
        { textContent: given.download, href: URL.createObjectURL(notebook), download },
        { textContent: given.reopen, href: spawn, target: "_blank" },
      );
    }

    async function addButton(panel, context) {
      await context.ready;
      if (!isHandout(context.model)) return;
      const button = new ToolbarButton({
        label: given.label,
        tooltip: given.tip,
        className: "relkit-hand-in",
        onClick: async () => {
          button.enabled = false;
          await handIn(context).finally(() => (button.enabled = true));
        },
      });
      // First, since a narrow screen folds the last buttons away.
      panel.toolbar.insertItem(0, "relkit-hand-in", button);
    }

    function keepCurrent(contents, view, context) {
      async function look() {
        if (document.hidden || !view.isVisible || !context.isReady || context.model.dirty) return;
        const file = await contents.get(context.path, { content: false });
        if (file.last_modified !== context.contentsModel.last_modified) await context.revert();
      }
      const timer = setInterval(() => look().catch(console.warn), 5000);
      view.disposed.connect(() => clearInterval(timer));
    }

    function activate({ docRegistry, serviceManager }) {
      add(document.head, "style", { textContent: STYLE });
      docRegistry.addWidgetExtension("Notebook", {
        createNew: (panel, context) => void addButton(panel, context),
      });
      docRegistry.addWidgetExtension("Markdown Preview", {
        createNew(view, context) {
          if (context.path === given.firstPage) keepCurrent(serviceManager.contents, view, context);
        },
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
