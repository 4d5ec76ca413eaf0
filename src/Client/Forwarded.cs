using System.Runtime.CompilerServices;
using Coterie;

// Programs compiled against release 0.1.109 look for these types in this assembly.
[assembly: TypeForwardedTo(typeof(Graph))]
[assembly: TypeForwardedTo(typeof(Job))]
