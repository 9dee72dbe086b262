panta_part(geometry
  SOURCES box.cpp polytope.cpp pose.cpp
  USES panta_config)
