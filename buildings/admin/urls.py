from django.urls import path

from buildings.admin.check_page import AnswerPage, CheckPage
from buildings.admin.editor_pages import BackdropPage, EditorPage, PlanData, UnderlayData
from buildings.admin.job_page import JobPage
from buildings.admin.upload_pages import PreviewPage, UploadPage

urlpatterns = [
    path(f"building/<int:building>/{route}", page.as_view(), name=name)
    for route, page, name in [
        ("jobs/<int:job>/", JobPage, "job"),
        ("plan/", UploadPage, "floor_plan_upload"),
        ("plan/<int:upload>/", PreviewPage, "floor_plan_preview"),
        ("check/", CheckPage, "floor_plan_check"),
        ("check/<slug:topic>/<int:job>/", AnswerPage, "floor_plan_answer"),
        ("floors/", EditorPage, "floor_plan_editor"),
        ("floors/data/", PlanData, "floor_plan_data"),
        ("floors/<int:floor>/picture/", BackdropPage, "backdrop"),
        ("floors/<int:floor>/drawing/", UnderlayData, "underlay"),
    ]
]
