from isbdm_lint.files.git import Git
from isbdm_lint.files.since import main_branch


def test_the_remote_says_which_branch_is_the_main_one(site):
    site.commit().git("branch", "-M", "mine")
    git = Git(str(site.root))
    assert main_branch(git) == ""
    site.git("branch", "master")
    assert main_branch(git) == "master"
    site.git("update-ref", "refs/remotes/origin/main", "HEAD")
    assert main_branch(git) == "origin/main"
    site.git("update-ref", "refs/remotes/origin/dev", "HEAD")
    site.git("symbolic-ref", "refs/remotes/origin/HEAD", "refs/remotes/origin/dev")
    assert main_branch(git) == "origin/dev"
