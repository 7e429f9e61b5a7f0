"""The proportional-odds survival model."""
