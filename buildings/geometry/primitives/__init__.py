"""Operations on shapes, lines and graphs that know nothing of buildings."""
