# Solutions, with or without a plugin.
