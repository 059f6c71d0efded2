import datetime as dt

from django.contrib.auth.views import LogoutView
from django.urls import URLPattern, URLResolver, include, path, register_converter

from scheduling.pages import (
    calendar,
    colleagues,
    feeds,
    language,
    leave,
    my_week,
    notices,
    settings,
    signing_in,
    trading,
)


class DateConverter:
    regex = r"[12]\d{3}-\d\d-\d\d"

    def to_python(self, text: str) -> dt.date:
        return dt.date.fromisoformat(text)

    def to_url(self, date: dt.date) -> str:
        return str(date)


register_converter(DateConverter, "date")

personal_pages = [
    path("", my_week.my_week, name="my_week"),
    path("free/", trading.free_periods, name="free_periods"),
    path("free/<date:date>/<int:part>/", trading.claim, name="claim"),
    path("free/<date:date>/<int:part>/wait/", trading.wait, name="wait"),
    path("slots/<int:pk>/give-up/", trading.give_up, name="give_up"),
    path("slots/<int:pk>/swap/", trading.swap_period, name="swap_period"),
    path("slots/<int:pk>/swap/<date:date>/<int:part>/", trading.swap_partner, name="swap_partner"),
    path("swaps/<int:pk>/<slug:answer>/", trading.answer_swap, name="answer_swap"),
    path("team/", colleagues.my_team, name="my_team"),
    path("preferences/", settings.preferences, name="preferences"),
    path("leave/", leave.leave, name="leave"),
    path("leave/<int:pk>/remove/", leave.remove_leave, name="remove_leave"),
    path("messages/", notices.notices, name="notices"),
    path("data.json", settings.my_data, name="my_data"),
]

building_pages: list[URLPattern | URLResolver] = [
    path("", calendar.calendar, name="calendar"),
    path("<date:date>/<int:part>/", calendar.period, name="period"),
    path("colleagues/", colleagues.find_colleague, name="find_colleague"),
    path("feeds/", feeds.feeds, name="feeds"),
    path("feeds/<int:pk>/", feeds.change_feed, name="change_feed"),
    path("me/", include(personal_pages)),
]

urlpatterns = [
    path("", my_week.home, name="home"),
    path("login/", signing_in.SignIn.as_view(), name="login"),
    path("logout/", LogoutView.as_view(), name="logout"),
    path("language/", language.choose_language, name="choose_language"),
    path("password/", signing_in.ChangePassword.as_view(), name="change_password"),
    path("password/forgotten/", signing_in.ForgottenPassword.as_view(), name="forgotten_password"),
    path("password/<uidb64>/<token>/", signing_in.SetPassword.as_view(), name="set_password"),
    path("feeds/<slug:secret>.ics", feeds.feed, name="feed"),
    path("buildings/", my_week.buildings, name="buildings"),
    path("buildings/<slug:slug>/", include(building_pages)),
]
