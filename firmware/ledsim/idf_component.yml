# For a dependency that names this folder by its path. The manifest in full is at the root.
version: "0.1.0"
license: MIT
