"""Twenty synthetic students at once on a real hub, beside one who has it alone. Run as root.

    python -m tests.benchmarks.hub

They all log in at the same moment, and then run a solved `structure`, a cell every 2 to 8 s. They
are scripts that make JupyterLab's requests, so the browser's own time is left out.
"""

import json
import sys
import tempfile
import threading
import time
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from pathlib import Path
from random import Random
from statistics import median

from tests.hub.client import Client
from tests.hub.server import HOMES, Server, lacking

CLASS = 20
HOMEWORK, LECTURE = "homework/structure.ipynb", "notebooks/03-series-parallel.ipynb"
# Shared pages are split among the processes that hold them.
MEMORY = (
    "for p in $(pgrep -u {0}); do cat /proc/$p/smaps_rollup; done | "
    "awk '/^Pss:/ {{ sum += $2 }} END {{ print sum * 1024 / 1e6 }}'"
)


def code_of(notebook):
    return [(x["id"], "".join(x["source"])) for x in notebook["cells"] if x["cell_type"] == "code"]


def work(server, login, figures, together):
    def timed(name, action, *arguments):
        began = time.perf_counter()
        result = action(*arguments)
        figures[name].append(time.perf_counter() - began)
        return result

    def weigh(name):
        together.wait()
        figures[name].append(float(server.run("sh", "-c", MEMORY.format(login))))
        together.wait()

    def arrive():
        assert client.log_in(server.passwords[login])
        assert client.open_lab().read(HOMEWORK)
        kernel = client.kernel(HOMEWORK)
        assert kernel.run(cells[0][1], cells[0][0]) == ""
        return kernel

    client, pauses = Client(server.address, login), Random(login)
    solved = json.loads(server.path(f"/srv/solved/{login}.ipynb").read_bytes())
    cells = code_of(solved)
    kernel = timed("from logging in to the first cell's end, s", arrive)
    client.save(HOMEWORK, solved)
    for name, code in cells[1:]:
        time.sleep(pauses.uniform(2, 8))
        said = timed("a check, s" if "task.check(" in code else "", kernel.run, code, name)
        assert said == "90" or name != "summary", said
    together.wait()
    timed("the full check, all at one moment, s", kernel.run, "task.check()", "summary")
    together.wait()
    assert "receipt" in timed("handing in, all at one moment, s", client.hand_in, solved)
    weigh("memory with the homework, MB")
    kernel = client.kernel(LECTURE)
    for name, code in code_of(client.read(LECTURE)):
        assert "Error" not in kernel.run(code, name)
    weigh("memory with a lecture too, MB")
    figures["disk, MB"].append(int(server.run("du", "-sk", f"{HOMES}/{login}").split()[0]) / 977)


def measure(server, logins):
    figures, together = defaultdict(list), threading.Barrier(len(logins), timeout=900)
    server.start_hub()
    with ThreadPoolExecutor(len(logins)) as pool:
        list(pool.map(lambda login: work(server, login, figures, together), logins))
    figures["the hub, proxy and culler, MB"] = [float(server.run("sh", "-c", MEMORY.format(0)))]
    server.stop_hub()
    del figures[""]
    return figures


if __name__ == "__main__":
    if reason := lacking():
        sys.exit(reason)
    logins = [f"synthetic{number}" for number in range(1, CLASS + 2)]
    with tempfile.TemporaryDirectory() as folder, closing(Server(Path(folder))) as server:
        server.make_course("student_id,name\n" + "".join(f"{x},{x}\n" for x in logins), "en")
        server.relkit("release", "structure")
        server.relkit("key", "structure", "--notebooks", "/srv/solved")
        alone, together = measure(server, logins[:1]), measure(server, logins[1:])
    print(f"{'':45}{'alone':>9}{'median':>9}{'worst':>9}{'ratio':>9}")
    for name, values in together.items():
        one, usual = median(alone[name]), median(values)
        print(f"{name:45}{one:9.3g}{usual:9.3g}{max(values):9.3g}{usual / one:9.2f}")
