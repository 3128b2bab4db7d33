"""The plan: the optimum, the controller settings and today's timing, each measured."""
