"""The view: page frame, controls, scenes, player, examples and exports."""
