"""The command line: parse, call, render. Commands import the engine only when they run."""
