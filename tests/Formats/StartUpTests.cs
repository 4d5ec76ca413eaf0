using System.Reflection;
using System.Reflection.Emit;
using System.Runtime.Loader;
using Coterie.Formats;
using Coterie.Formats.Containers;
using Coterie.Formats.Registry;

namespace Coterie.Tests.Formats;

/// <summary>Each library that is loaded delays a command on a small file, so a file must load only those that it needs.</summary>
public class StartUpTests
{
    private static readonly string[] Costly =
    [
        "Parquet", "ExcelDataReader", "ICSharpCode", "ZstdSharp", "System.Xml", "System.IO.Compression", "System.Text.Json",
        "System.Text.RegularExpressions", "System.Text.Encoding.CodePages",
    ];

    [Theory]
    [InlineData("g.txt", "# Undirected graph: a club\n# FromNodeId\tToNodeId\n1\t2\n2\t3\n", "")]
    [InlineData("g.edges", "% sym weighted\nZoë Åke 1.5\nÅke Bo 2\n", "")]
    [InlineData("g.csv", "Source,Target,Weight\n\"Doe, J\",b,3\n", "")]
    [InlineData("g.json", "[[1,2]]", "System.Text.Json")]
    public void A_file_loads_only_the_libraries_of_its_format(string name, string text, string expected)
    {
        RecordingContext context = new();
        context.Read(name, text);
        IEnumerable<string> loaded =
            Costly.Where(library => context.Requested.Exists(asked => asked.StartsWith(library, StringComparison.Ordinal)));
        Assert.Equal(expected, string.Join(' ', loaded));
    }

    /// <summary>Has a fresh copy of the assembly of formats, and so sees each library that it asks for.</summary>
    /// <remarks>
    /// The copy is driven by reflection. A second copy of the tests would be simpler, but Orleans scans all loaded assemblies,
    /// and every silo that starts afterwards would fail on the duplicate types.
    /// </remarks>
    private sealed class RecordingContext : AssemblyLoadContext
    {
        private readonly Assembly _formats;

        public RecordingContext() => _formats = LoadFromAssemblyPath(typeof(GraphReader).Assembly.Location);

        public List<string> Requested { get; } = [];

        public void Read(string name, string text)
        {
            object? limits = Activator.CreateInstance(CopyOf(typeof(InputLimits)), 1000L, 1000, 1000, 10, 1000L);
            object? file = Activator.CreateInstance(CopyOf(typeof(UnpackedFile)), Files.Stream(text), name, limits, CancellationToken.None);
            object? hints = Activator.CreateInstance(CopyOf(typeof(ReadingHints)));
            CopyOf(typeof(GraphReader)).GetMethod(nameof(GraphReader.Read))!.Invoke(null, [file, hints, CreateIdleSink(), null]);
        }

        protected override Assembly? Load(AssemblyName assemblyName)
        {
            Requested.Add(assemblyName.Name!);
            return null;
        }

        private Type CopyOf(Type type) => _formats.GetType(type.FullName!, throwOnError: true)!;

        /// <summary>A sink that ignores what it gets. Its assembly has the name of the tests, to which internal types are open.</summary>
        private object CreateIdleSink()
        {
            using ContextualReflectionScope scope = EnterContextualReflection();
            Type contract = CopyOf(typeof(IGraphSink));
            TypeBuilder sink = AssemblyBuilder.DefineDynamicAssembly(new("Coterie.Tests"), AssemblyBuilderAccess.Run)
                .DefineDynamicModule("Sinks")
                .DefineType("IdleSink", TypeAttributes.Public, typeof(object), [contract]);
            foreach (MethodInfo method in contract.GetMethods())
            {
                Type[] parameters = [.. method.GetParameters().Select(parameter => parameter.ParameterType)];
                ILGenerator body = sink
                    .DefineMethod(method.Name, MethodAttributes.Public | MethodAttributes.Virtual, method.ReturnType, parameters)
                    .GetILGenerator();
                if (method.ReturnType == typeof(int))
                {
                    body.Emit(OpCodes.Ldc_I4_0);
                }

                body.Emit(OpCodes.Ret);
            }

            return Activator.CreateInstance(sink.CreateType())!;
        }
    }
}
