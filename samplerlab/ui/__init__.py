"""What runs in a Streamlit rerun: it draws forms and mounts the player, and computes nothing."""
