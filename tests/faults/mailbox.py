"""A mail server that records who got a message, and can leave one unconfirmed."""

import threading
from socketserver import StreamRequestHandler, ThreadingTCPServer


class _Session(StreamRequestHandler):
    def handle(self):
        self.wfile.write(b"220 ready\r\n")
        for line in self.rfile:
            if line.upper().startswith(b"RCPT"):
                recipient = line.partition(b"<")[2].partition(b"@")[0].decode()
            if line.upper().startswith(b"DATA"):
                self.wfile.write(b"354 go on\r\n")
                while self.rfile.readline() not in (b".\r\n", b""):
                    pass
                self.server.received.append(recipient)
                if recipient == self.server.never_confirmed:
                    continue
            self.wfile.write(b"221 bye\r\n" if line.upper().startswith(b"QUIT") else b"250 ok\r\n")


class Mailbox(ThreadingTCPServer):
    daemon_threads = True

    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Session)
        self.received, self.never_confirmed = [], None
        self.environment = {
            "EMAIL_URL": f"smtp://127.0.0.1:{self.server_address[1]}",
            "TERMPLAN_MAIL_FROM": "office@example.edu",
            "TERMPLAN_SITE_URL": "http://localhost",
        }

    def __enter__(self):
        threading.Thread(target=self.serve_forever, args=[0.05], daemon=True).start()
        return self

    def __exit__(self, *_):
        self.shutdown()
        self.server_close()
