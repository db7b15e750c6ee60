# The manual, and what describes the package.
