"""Being a package lets unittest find these tests from the project's folder."""
