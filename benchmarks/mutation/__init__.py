"""Mutation testing: does some test fail for every small change to the code that gives verdicts?"""
