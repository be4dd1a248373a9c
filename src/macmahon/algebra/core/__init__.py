"""The plain core under the public classes. A value is data, and each operation takes its field with it."""
