"""A real hub and proxy, with real accounts, in Chromium. Screenshots are left in tmp_path."""

import csv
import json
import os
import re
from contextlib import closing
from datetime import UTC, datetime, timedelta

import pytest
from playwright.sync_api import expect

from relkit.grader.course.master import cell_name, role
from tests.hub.client import Client
from tests.hub.server import COURSE, HOMES, PROGRAM, Server, lacking, wait_for

ROSTER = """student_id,name,group,variant
anna,Орлова Анна,synthetic,1
Root,Соколов Борис,synthetic,2
vera,Лебедева Вера,synthetic,3
"""
HOMEWORK, BORIS = "homework/structure.ipynb", "root-2"
LONG = {"timeout": 90_000}


@pytest.fixture(scope="module")
def server(tmp_path_factory, browser):
    if reason := lacking():
        (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)
    with closing(Server(tmp_path_factory.mktemp("hub"))) as server:
        server.make_course(ROSTER, "ru", "--instructor", "petrova")
        server.relkit("release", "structure")
        server.relkit("key", "structure", "--notebooks", "/srv/solved")
        server.start_hub()
        yield server


@pytest.fixture
def visit(browser, server):
    contexts = []

    def logged_in(typed, password):
        contexts.append(browser.new_context(viewport={"width": 1100, "height": 800}))
        contexts[-1].set_default_timeout(LONG["timeout"])
        page = contexts[-1].new_page()
        page.goto(server.address)
        page.get_by_label("Логин").fill(typed)
        page.get_by_label("Пароль").fill(password)
        page.get_by_role("button", name="Войти").click()
        return page

    yield logged_in
    for context in contexts:
        context.close()


def client_of(server, login):
    client = Client(server.address, login)
    assert client.log_in(server.passwords[login])
    return client.open_lab()


def solved(server, student):
    return json.loads(server.path(f"/srv/solved/{student}.ipynb").read_bytes())


def marks(server):
    with server.path(f"{COURSE}/grades/structure.csv").open(encoding="utf-8-sig") as file:
        return {row["student_id"]: row for row in csv.DictReader(file)}


def type_answers(page, notebook):
    """Nothing is saved: the button must do that."""
    cells = page.locator(".jp-Notebook .jp-Cell")
    expect(cells).to_have_count(len(notebook["cells"]), **LONG)
    for place, cell in enumerate(notebook["cells"]):
        if cell["cell_type"] == "code" and role(cell).get("solution"):
            cells.nth(place).scroll_into_view_if_needed()
            cells.nth(place).locator(".cm-content").fill("".join(cell["source"]))
    page.get_by_role("menuitem", name="Выполнить", exact=True).click()
    page.locator(".lm-Menu-item[data-command='runmenu:run-all']").click()
    summary = cells.nth(list(map(cell_name, notebook["cells"])).index("summary"))
    summary.scroll_into_view_if_needed()
    expect(summary.locator(".jp-OutputArea")).to_contain_text("90 из 90", **LONG)


def receipt_time(receipt):
    return re.search(r"сервера: (.*) MSK", receipt)[1]


def hand_in(page):
    # JupyterLab's own dialogs about a lost server come when they like, and cover the toolbar.
    page.get_by_role("button", name="Сдать").dispatch_event("click")
    dialog = page.locator("dialog.relkit-receipt")
    return dialog.inner_text(), dialog.get_by_role("button")


def test_hub_refuses_strangers_and_wrong_passwords(server, visit, tmp_path):
    server.run("useradd", "--no-log-init", "stranger")
    server.run("sh", "-c", "echo stranger:own-password-1 | chpasswd")
    page = visit("stranger", "own-password-1")
    expect(page.get_by_text("Неверный логин или пароль")).to_be_visible(**LONG)
    page.screenshot(path=tmp_path / "refused.png")
    vera = Client(server.address, "vera")  # who has never logged in
    assert not vera.log_in("first-come") and not vera.log_in(server.passwords["anna"])
    assert vera.web.get(f"{server.address}/hub/api/relkit/files/").status_code == 403
    assert vera.web.post(f"{server.address}/hub/api/relkit/hand-in", json={}).status_code == 403


def test_hub_from_login_to_feedback_and_through_a_restart(server, visit, tmp_path):
    anna, boris = visit("Anna", server.passwords["anna"]), visit("root", server.passwords[BORIS])
    expect(boris.get_by_role("link", name="structure.ipynb")).to_be_visible(**LONG)
    boris.get_by_role("link", name="Лекции").click()
    expect(boris).to_have_url(re.compile(f"/user/{BORIS}/.*notebooks/ru/00-start"), **LONG)
    expect(boris.get_by_role("button", name="Сдать")).to_have_count(0)
    assert boris.goto(f"{server.address}/user/anna/lab/tree/{HOMEWORK}").status == 403
    boris.screenshot(path=tmp_path / "1-not-his.png")

    anna.get_by_role("link", name="structure.ipynb").click()
    expect(anna.locator(".jp-Notebook")).to_contain_text("Орлова Анна", **LONG)
    anna.locator(".jp-Notebook-ExecutionIndicator[data-status=idle]").wait_for()
    type_answers(anna, solved(server, "anna"))
    before = datetime.now(UTC) - timedelta(seconds=1)
    receipt, close = hand_in(anna)
    anna.screenshot(path=tmp_path / "2-receipt.png")
    close.click()
    moment = datetime.fromisoformat(receipt_time(receipt) + "+03:00")
    assert "Работа сдана" in receipt and before <= moment <= datetime.now(UTC)
    work = server.path(f"{HOMES}/anna/{HOMEWORK}")
    wait_for(lambda: "90 из 90" in work.read_text(encoding="utf-8"), "the save")

    # Nothing that they leave in their folders is read, whatever it claims.
    tricks = f"""cd; mkdir -p receipts; ln -sf {HOMES}/anna/{HOMEWORK} {HOMEWORK}
        truncate -s 400M homework/large.ipynb; echo 2020-01-01 > homework/timestamp.txt
        ln -s {COURSE} feedback; cp {COURSE}/relkit.toml . || true"""
    server.run("sh", "-c", tricks, user=BORIS)

    # Work that is only on the screen outlives a restart, and can be handed in from the same tab.
    answer = anna.locator(".jp-CodeCell", has_text="def ").last
    answer.scroll_into_view_if_needed()
    answer.locator(".cm-content").press("Control+End")
    anna.keyboard.type("  # unsaved")
    server.stop_hub()
    refusal, close = hand_in(anna)
    assert "Сдача не подтверждена" in refusal
    anna.screenshot(path=tmp_path / "3-no-server.png")
    with anna.expect_download() as download:
        anna.get_by_role("link", name="Скачать блокнот").click()
    assert "# unsaved" in download.value.path().read_text(encoding="utf-8")
    server.start_hub()
    with anna.expect_popup() as opened:
        anna.get_by_role("link", name="Открыть в новой вкладке").click()
    opened.value.locator(".jp-MarkdownViewer").wait_for(state="attached")
    close.click()
    receipt, close = hand_in(anna)
    assert "Попытка: 2" in receipt
    anna.close()
    anna = opened.value

    server.edit(f"{COURSE}/relkit.toml", 'self_check = "full"', 'self_check = "form"')
    for name in ("structure", "laws"):
        server.relkit("release", name, user="relkit-course")
    saved = work.read_bytes()
    anna.get_by_role("tab", name="start-here.md").click()
    for name in ("laws.ipynb", "structure.new.ipynb"):  # with no reload
        expect(anna.get_by_role("link", name=name)).to_be_visible(**LONG)
    expect(anna.get_by_role("cell", name="попытка 2")).to_be_visible()
    anna.screenshot(path=tmp_path / "4-first-page.png")
    code = re.search(r"Квитанция: (\S+)", receipt)[1]
    wait_for(server.path(f"{HOMES}/anna/receipts/structure-{code}.txt").exists, "the receipt")
    assert work.read_bytes() == saved

    server.relkit("grade", "structure")
    table = marks(server)
    assert (table["anna"]["auto_score"], table["Root"]["status"]) == ("90", "missing")
    assert (
        code in table["anna"]["file"] and receipt_time(receipt)[:16] in table["anna"]["handed_in"]
    )
    assert not server.path(f"{COURSE}/hub/sent/anna/feedback").exists()

    server.edit(f"{COURSE}/relkit.toml", "# [points.structure]", "[points.structure]\nbridge = 17")
    teacher = visit("petrova", server.passwords["petrova"])
    with teacher.expect_popup() as opened:
        teacher.get_by_role("link", name="structure", exact=True).click()
    expect(opened.value.locator("#pane")).to_contain_text("17 / 17", **LONG)
    server.relkit("feedback", "structure", user="relkit-course")  # in files that root made
    wait_for(server.path(f"{HOMES}/anna/feedback/structure.html").exists, "the feedback")
    anna.goto(f"{server.address}/user/anna/lab/tree/feedback/structure.html")
    feedback = anna.frame_locator(".jp-HTMLViewer iframe")
    expect(feedback.locator(".total")).to_contain_text("89 из 99", **LONG)
    anna.screenshot(path=tmp_path / "5-feedback.png")
    feedback.get_by_role("link", name="Собственная функция").click()
    expect(feedback.get_by_role("heading", name="Собственная функция")).to_be_in_viewport()


def test_hub_keeps_each_student_from_the_course_and_their_classmates(server):
    anna, vera = client_of(server, "anna"), client_of(server, "vera")
    kernel = vera.kernel(HOMEWORK)
    assert kernel.run("import os, pwd; pwd.getpwuid(os.geteuid()).pw_name") == "'vera'"
    assert kernel.run(f"len(open('{HOMES}/vera/{HOMEWORK}').read()) > 0") == "True"
    for secret in (
        f"{HOMES}/anna/{HOMEWORK}",
        f"{COURSE}/source/structure/structure.ipynb",
        f"{COURSE}/hub/passwords.csv",
        f"{PROGRAM}/solutions/structure.ipynb",
        "/srv/relkit/course/state/cookie-secret",
    ):
        assert server.path(secret).is_file()
        assert kernel.run(f"open('{secret}')") == "PermissionError"
    search = [
        "grep",
        "-rlsI",
        "--include=*.ipynb",
        "BEGIN SOLUTION",
        PROGRAM,
        COURSE,
        "/srv/relkit",
    ]
    assert server.run(*search) and not server.run(*search, user="vera", succeeds=False)
    assert [one["name"] for one in vera.read("notebooks")] == ["ru"]
    assert kernel.run("import relkit.grader") == "ModuleNotFoundError"
    assert kernel.run("get_ipython().kernel.parent.transport") == "'ipc'"
    assert kernel.run("bytearray(3 * 10**9)") == "MemoryError"
    assert vera.web.get(f"{anna.own}/api/contents/{HOMEWORK}").status_code == 403
    assert vera.web.get(f"{server.address}/hub/api/users/anna").status_code in (403, 404)
    astray = f"{server.address}/hub/api/relkit/files/..%2F..%2F..%2Frelkit.toml"
    assert vera.web.get(astray).status_code == 404
    assert "не вам" in vera.hand_in(solved(server, "anna"))["refusal"]


def test_hub_follows_the_roster_and_stops_idle_servers(server):
    vera, old = client_of(server, "vera"), server.passwords
    server.run("sh", "-c", "echo anna:her-own-choice-1 | chpasswd")
    server.edit(f"{COURSE}/roster.csv", "vera,Лебедева Вера", "gleb,Волков Глеб")
    server.edit(f"{COURSE}/jupyterhub_config.py", "idle_minutes=60", "idle_minutes=0.2")
    server.run("sh", "-c", f"mkdir -m 700 /srv/closed && mv {COURSE} /srv/closed")
    server.path(COURSE).symlink_to("closed/course")
    said = server.relkit("hub", "--new-password", "Root")
    assert "vera" in said and "только лекции" in said
    server.stop_hub()
    server.start_hub()
    assert Client(server.address, "anna").log_in("her-own-choice-1")
    assert Client(server.address, BORIS).log_in(server.passwords[BORIS])
    assert server.passwords[BORIS] != old[BORIS]
    assert not Client(server.address, "vera").log_in(old["vera"])
    assert vera.web.get(f"{server.address}/hub/api/relkit/files/").status_code == 403
    assert server.path(f"{HOMES}/vera/{HOMEWORK}").exists()

    assert client_of(server, "petrova").read("notebooks/ru/00-start.ipynb")

    kernel = client_of(server, "gleb").kernel("notebooks/ru/00-start.ipynb")
    kernel.run("import subprocess; subprocess.Popen(['setsid', 'sleep', '999'])")
    kernel.socket.close()
    running = ["sh", "-c", "pgrep -l -u gleb || true"]
    assert "sleep" in server.run(*running)
    wait_for(lambda: not server.run(*running), "the idle server to stop")
