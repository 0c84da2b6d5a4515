"""The work of `expect`: cut into tasks, run on threads or an executor, and saved."""
