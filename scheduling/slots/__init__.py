"""Works out the slots that dated facts give, and how the stored ones differ from them."""
