// What a plug-in built for another ruta or another Gecode exports. It does not include plugin.hpp,
// so it also pins the descriptor's layout.

struct ForeignDescriptor {
  int interface_version;
  int gecode_version;
  void (*enrol)();
};

extern "C" const ForeignDescriptor SYMBOL = {INTERFACE_VERSION, 500'100, nullptr};
