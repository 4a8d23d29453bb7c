import pytest
from django.contrib.auth.models import User

from timetabling.models import Profile


@pytest.fixture
def planner(db):
    user = User.objects.create_user("pat", "pat@example.edu", "password")
    Profile.objects.create(user=user, role="planner", all_departments=True)
    return user


@pytest.fixture
def planner_client(client, planner):
    client.force_login(planner)
    return client
