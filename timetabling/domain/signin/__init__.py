"""The ways into an account: passwords, mailed links, API tokens and single sign-on."""
