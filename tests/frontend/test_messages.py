"""Collecting the texts to translate."""

import shutil

import pytest
from django.core.management import call_command


@pytest.mark.skipif(not shutil.which("xgettext"), reason="needs GNU gettext")
def test_makemessages_reads_both_kinds_of_template(tmp_path, monkeypatch):
    for folder in ("jinja2", "templates", "locale"):
        (tmp_path / folder).mkdir()
    (tmp_path / "templates/page.html").write_text('{% translate "Rooms" %}')
    (tmp_path / "jinja2/page.html").write_text(
        """<a title="{{ _('Remove %(one)s', one=one) }}">\n"""
        """{{ ngettext("%(num)s seat", "%(num)s seats", seats) }} {{ _("Today's") }}</a>"""
    )
    monkeypatch.chdir(tmp_path)
    call_command("makemessages", locale=["cs"], verbosity=0)

    catalogue = (tmp_path / "locale/cs/LC_MESSAGES/django.po").read_text()
    assert 'msgid "Rooms"' in catalogue
    assert 'msgid "Remove %(one)s"' in catalogue
    assert 'msgid "%(num)s seat"\nmsgid_plural "%(num)s seats"' in catalogue
    assert '#: jinja2/page.html:2\nmsgid "Today\'s"' in catalogue
