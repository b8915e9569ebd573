"""A visitor that speaks Streamlit's protocol as a browser does. Twenty browsers would starve the server."""

from collections.abc import Iterator

import requests
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.sync.client import ClientConnection, connect


def upload_and_read(url: str, content: bytes) -> list[str]:
    """Open the Start page in a new session, upload a file, and return the Markdown that is then shown."""
    with requests.Session() as http:
        http.trust_env = False
        # The server closes an idle connection. A browser would then try again; this client would fail.
        http.headers["Connection"] = "close"
        token = http.get(f"{url}/_stcore/health").cookies["_streamlit_xsrf"]
        with connect(
            f"ws{url.removeprefix('http')}/_stcore/stream",
            subprotocols=["streamlit", token],
            additional_headers={"Cookie": f"_streamlit_xsrf={token}"},
            origin=url,
            proxy=None,
            max_size=None,
            open_timeout=None,
            ping_interval=None,
        ) as socket:
            first = list(_run(socket, BackMsg(rerun_script={"query_string": ""})))
            session = next(m.new_session.initialize.session_id for m in first if m.HasField("new_session"))
            boxes = (message.delta.new_element.file_uploader for message in first)
            # The box for data takes any kind of file, and that for a saved analysis does not.
            box = next((box.id for box in boxes if box.id and not box.type), None)
            if box is None:
                raise LookupError("The Start page has no box to upload a file to.")

            asked = {"request_id": "1", "file_names": ["mine.csv"], "session_id": session}
            socket.send(BackMsg(file_urls_request=asked).SerializeToString())
            place = next(m for m in _messages(socket) if m.HasField("file_urls_response"))
            urls = place.file_urls_response.file_urls[0]
            sent = http.put(url + urls.upload_url, files={"file": content}, headers={"X-Xsrftoken": token})
            sent.raise_for_status()

            file = {"name": "mine.csv", "size": len(content), "file_id": urls.file_id, "file_urls": urls}
            widget = {"id": box, "file_uploader_state_value": {"uploaded_file_info": [file]}}
            second = _run(socket, BackMsg(rerun_script={"widget_states": {"widgets": [widget]}}))
            return [message.delta.new_element.markdown.body for message in second]


def _messages(socket: ClientConnection) -> Iterator[ForwardMsg]:
    while True:
        yield ForwardMsg.FromString(socket.recv(timeout=900))


def _run(socket: ClientConnection, request: BackMsg) -> Iterator[ForwardMsg]:
    socket.send(request.SerializeToString())
    for message in _messages(socket):
        if message.HasField("script_finished"):
            return
        yield message
