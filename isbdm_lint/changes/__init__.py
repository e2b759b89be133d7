"""What has changed in the standard since an earlier revision, as a committee would list it."""
