"""The interlinear editor: what its rows say, where they go, how they are drawn, and what keys and clicks do."""
