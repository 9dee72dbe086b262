panta_part(geometry
  SOURCES box.cpp cones.cpp edge_search.cpp net.cpp obstacles.cpp pieces.cpp polytope.cpp pose.cpp scene.cpp
  USES panta_config)
