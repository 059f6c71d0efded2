import socket
from datetime import timedelta

import pytest
import requests
from django.core.management import CommandError, call_command
from django.utils import timezone

from jobs.models import Worker
from tests.installation import wait_until


def test_serve_runs_the_site_and_a_worker_and_sigterm_leaves_no_child(installation):
    server = installation.start("serve", "--port=0", "--processes=1")
    wait_until(lambda: requests.get(f"{server.url}/healthz").json()["worker"])
    page = requests.get(f"{server.url}/login/")
    family = server.family()

    server.process.terminate()

    assert server.process.wait(60) == 0
    assert (len(family), [member for member in family if member.is_running()]) == (6, [])
    assert "default-src 'self'" in page.headers["Content-Security-Policy"]
    assert "unsafe" not in page.headers["Content-Security-Policy"]


def test_a_port_in_use_is_named(db):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        with pytest.raises(CommandError, match=f"port {port}: Address already in use"):
            call_command("serve", port=port)


def test_health_says_whether_a_worker_is_alive(client, db):
    Worker.objects.create(name="dead", heartbeat=timezone.now() - timedelta(hours=1))
    without = client.get("/healthz")
    Worker.objects.create(name="alive", heartbeat=timezone.now())

    assert without.status_code == 200
    assert without.json() == {"status": "degraded", "database": True, "worker": False}
    assert client.get("/healthz").json() == {"status": "ok", "database": True, "worker": True}


def test_readiness_needs_the_queue_and_a_worker_too(client, db, settings, closed_port):
    statuses = [client.get("/readyz").status_code]
    Worker.objects.create(name="alive", heartbeat=timezone.now())
    statuses.append(client.get("/readyz").status_code)
    settings.JOBS_REDIS_URL = f"redis://127.0.0.1:{closed_port}"
    no_queue = client.get("/readyz")

    assert [*statuses, no_queue.status_code] == [503, 200, 503]
    assert no_queue.json() == {"ready": False, "database": True, "worker": True, "queue": False}
    assert client.get("/healthz").json()["status"] == "ok"


def test_an_unknown_host_is_logged_with_the_variable_that_would_allow_it(client, caplog):
    assert client.get("/healthz", headers={"Host": "rota.test"}).status_code == 400
    assert caplog.text.endswith("add 'rota.test' to WIDEBERTH_ALLOWED_HOSTS.\n")
