def test_the_hint_about_the_admins_password_goes_once_someone_has_signed_in(client, admin_user):
    hint = "see what Termplan printed"
    assert hint in client.get("/sign-in/").text
    client.force_login(admin_user)
    client.logout()
    assert hint not in client.get("/sign-in/").text
