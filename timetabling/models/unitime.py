"""What ties a term to the UniTime session that its files came from."""

from django.db import models

from timetabling.models.terms import Term


class UniTimeLink(models.Model):
    """`memory` holds what later files refer to and no table has, such as external ids."""

    term = models.OneToOneField(Term, models.CASCADE, related_name="unitime")
    memory = models.JSONField(default=dict)
    report = models.JSONField(default=dict)  # of the last import
    imported_at = models.DateTimeField(auto_now=True)

    def __str__(self) -> str:
        return str(self.term)
