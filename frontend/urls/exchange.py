from django.urls import path

from frontend.views.exchange import fet, imports, spreadsheets, unitime, uploads

urlpatterns = [
    path("terms/upload/", uploads.upload, name="upload"),
    path("terms/<id:pk>/spreadsheets/", spreadsheets.index, name="spreadsheets"),
    path("terms/<id:pk>/spreadsheets/upload/", spreadsheets.upload, name="upload-spreadsheets"),
    path("terms/<id:pk>/workbook/", spreadsheets.download, name="workbook"),
    path("terms/<id:pk>/unitime/", unitime.exchange, name="unitime"),
    path("terms/<id:pk>/itc2019/", unitime.itc2019, name="itc2019"),
    path("terms/<id:pk>/itc2019/download/", unitime.itc2019_file, name="itc2019-file"),
    path("terms/<id:pk>/school/download/", unitime.school_file, name="school-file"),
    path("terms/<id:pk>/fet/", fet.exchange, name="fet"),
    path("terms/<id:pk>/fet/download/", fet.download, name="fet-file"),
    path("spreadsheets/template/", spreadsheets.template, name="template"),
    path("imports/<id:pk>/", imports.watch, name="import"),
    path("imports/<id:pk>/check/", imports.check, name="check-import"),
    path("imports/<id:pk>/apply/", imports.apply, name="apply-import"),
    path("imports/<id:pk>/stop/", imports.stop, name="stop-import"),
    path("versions/<id:pk>/unitime/", unitime.timetable_file, name="unitime-timetable"),
]
