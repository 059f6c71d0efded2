from django.urls import path

from scheduling.admin.committee import CommitteePage
from scheduling.admin.explore.desks import DesksPage
from scheduling.admin.explore.page import ExplorePage
from scheduling.admin.holidays import HolidaysPage
from scheduling.admin.home import HomePage, SendMailNow
from scheduling.admin.nearby import NearbyPage
from scheduling.admin.policy import HeadCounts, PoliciesPage, PolicyFile
from scheduling.admin.rota.adjust import AdjustPage
from scheduling.admin.rota.compare import ComparePage
from scheduling.admin.rota.people import PeoplePage
from scheduling.admin.rota.publish import CatchUp, PublishPage, SlotsFile, VersionsPage
from scheduling.admin.rota.sheets import SheetsPage
from scheduling.admin.rota.week import RotaFile, WeekPage
from scheduling.admin.usage import UsagePage

urlpatterns = [
    path(f"building/<int:building>/{route}", page.as_view(), name=name)
    for route, page, name in [
        ("", HomePage, "building_home"),
        ("mail/send/", SendMailNow, "send_mail_now"),
        ("committee/", CommitteePage, "committee"),
        ("committee/<int:member>/remove/", CommitteePage, "committee_remove"),
        ("rules/", PoliciesPage, "policies"),
        ("rules/head-counts/", HeadCounts, "head_counts"),
        ("rules/<int:policy>.toml", PolicyFile, "policy_file"),
        ("explore/", ExplorePage, "explore"),
        ("explore/desks/", DesksPage, "explore_desks"),
        ("compare/", ComparePage, "compare"),
        ("catch-up/", CatchUp, "rota_catch_up"),
        ("holidays/", HolidaysPage, "holidays"),
        ("nearby/", NearbyPage, "nearby"),
        ("use/", UsagePage, "usage"),
        ("versions/", VersionsPage, "versions"),
        ("rotas/<int:rota>/", WeekPage, "rota"),
        ("rotas/<int:rota>/people/", PeoplePage, "rota_people"),
        ("rotas/<int:rota>/people/<int:person>/", AdjustPage, "rota_adjust"),
        ("rotas/<int:rota>/sheets/", SheetsPage, "rota_sheets"),
        ("rotas/<int:rota>/publish/", PublishPage, "rota_publish"),
        ("rotas/<int:rota>/cycle.<slug:extension>", RotaFile, "rota_file"),
        ("rotas/<int:rota>/slots.<slug:extension>", SlotsFile, "slots_file"),
    ]
]
