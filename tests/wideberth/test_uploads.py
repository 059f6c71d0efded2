import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from buildings.importers.limits import MOST_FILES
from buildings.models import UploadedFile
from tests.api.callers import caller


def files(count):
    return {"files": [SimpleUploadedFile(f"{number}.geojson", b"{}") for number in range(count)]}


@pytest.fixture(params=["admin", "api"])
def send(request, chair, chair_client, building):
    if request.param == "admin":
        address = reverse("admin:floor_plan_upload", args=[building.pk])
        return lambda form: chair_client.post(address, form)
    return lambda form: caller(chair).post("buildings/annex/uploads/", form, format="multipart")


def test_the_limit_on_files_is_the_importers_and_is_stated(send, settings):
    assert settings.DATA_UPLOAD_MAX_NUMBER_FILES == MOST_FILES + 1
    send(files(101))
    assert UploadedFile.objects.count() == 101

    settings.DATA_UPLOAD_MAX_NUMBER_FILES = 2
    refusal = send(files(3))
    assert refusal.status_code == 413
    assert "Send at most 2,000 files" in refusal.text


def test_an_upload_that_cannot_be_written_says_so(send, settings, tmp_path, caplog):
    settings.FILE_UPLOAD_MAX_MEMORY_SIZE = 0
    settings.FILE_UPLOAD_TEMP_DIR = tmp_path / "gone"
    refusal = send(files(1))
    assert refusal.status_code == 507
    assert "could not write the upload to its disk (No such file or directory)" in refusal.text
    assert "An upload could not be written" in caplog.text
