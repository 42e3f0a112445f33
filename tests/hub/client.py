"""A student with no browser: the same requests that JupyterLab makes."""

import json
import re
import uuid

import requests
import websocket

from tests.hub.server import wait_for


class Client:
    def __init__(self, address, login):
        self.address, self.login, self.web = address, login, requests.Session()
        self.web.trust_env = False
        self.own = f"{address}/user/{login}"

    def log_in(self, password, typed=None):
        form = self.web.get(f"{self.address}/hub/login").text
        fields = {"username": typed or self.login, "password": password}
        fields["_xsrf"] = re.search(r'name="_xsrf" value="(.*?)"', form)[1]
        reply = self.web.post(f"{self.address}/hub/login", fields, allow_redirects=False)
        return reply.status_code == 302

    def open_lab(self):
        self.web.get(f"{self.address}/hub/spawn")

        def token():
            return re.search(r'"token": "(\w+)"', self.web.get(f"{self.own}/lab").text)

        self.web.headers["Authorization"] = f"token {wait_for(token, 'JupyterLab', 400)[1]}"
        assert self.read("")
        return self

    def read(self, path):
        reply = self.web.get(f"{self.own}/api/contents/{path}")
        return reply.json()["content"] if reply.ok else None

    def save(self, path, notebook):
        model = {"type": "notebook", "format": "json", "content": notebook}
        self.web.put(f"{self.own}/api/contents/{path}", json=model).raise_for_status()

    def hand_in(self, notebook):
        return self.web.post(f"{self.own}/relkit/hand-in", json=notebook).json()

    def kernel(self, path):
        name = path.rpartition("/")[2]
        session = {"path": path, "name": name, "type": "notebook", "kernel": {"name": "python3"}}
        kernel = self.web.post(f"{self.own}/api/sessions", json=session).json()["kernel"]["id"]
        address = f"ws{self.own.removeprefix('http')}/api/kernels/{kernel}/channels"
        header = {"Authorization": self.web.headers["Authorization"]}
        return Kernel(websocket.create_connection(address, 300, header=header, http_no_proxy=["*"]))


class Kernel:
    def __init__(self, socket):
        self.socket = socket

    def run(self, code, cell_id=""):
        """What it printed, its value as text, or its error's name."""
        header = {"msg_id": uuid.uuid4().hex, "msg_type": "execute_request", "version": "5.3"}
        content = {"code": code, "silent": False, "store_history": True, "allow_stdin": False}
        message = {"header": header | {"session": "test", "username": ""}, "parent_header": {}}
        message |= {"metadata": {"cellId": cell_id}, "content": content, "channel": "shell"}
        self.socket.send(json.dumps(message))
        said = ""
        while True:
            raw = self.socket.recv()
            reply = json.loads(raw) if isinstance(raw, str) else {}
            if reply.get("parent_header", {}).get("msg_id") != header["msg_id"]:
                continue
            content, kind = reply["content"], reply["msg_type"]
            if kind == "status" and content["execution_state"] == "idle":
                return said
            if kind in ("stream", "error"):
                said += content.get("text") or content["ename"]
            elif kind == "execute_result":
                said += content["data"]["text/plain"]
