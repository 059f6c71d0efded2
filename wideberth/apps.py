from django.apps import AppConfig
from django.utils import translation as django_translation

import translation


class WideberthConfig(AppConfig):
    name = "wideberth"

    def ready(self) -> None:
        translation.use(django_translation)
