# Mutation testing of the checks, and runs on many seeds.
