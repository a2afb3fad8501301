"""The server process: routes, visits and the pool of workers. It imports no sampler."""
