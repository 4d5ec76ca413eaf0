using System.Reflection;
using System.Runtime.Loader;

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
        Assembly copy = context.LoadFromAssemblyPath(typeof(StartUpTests).Assembly.Location);
        MethodInfo read = copy.GetType(typeof(Reader).FullName!)!.GetMethod(nameof(Reader.CountEdges))!;
        Assert.NotEqual(0, read.Invoke(null, [name, text]));
        IEnumerable<string> loaded =
            Costly.Where(library => context.Requested.Exists(asked => asked.StartsWith(library, StringComparison.Ordinal)));
        Assert.Equal(expected, string.Join(' ', loaded));
    }

    private static class Reader
    {
        public static int CountEdges(string name, string text) => PlainGraph.Read(text, name).Edges.Count();
    }

    /// <summary>Has a fresh copy of the project's assemblies, and so sees each library that they ask for.</summary>
    private sealed class RecordingContext : AssemblyLoadContext
    {
        public List<string> Requested { get; } = [];

        protected override Assembly? Load(AssemblyName assemblyName)
        {
            string name = assemblyName.Name!;
            Requested.Add(name);
            bool isOwn = name.StartsWith("Coterie.", StringComparison.Ordinal);
            return isOwn ? LoadFromAssemblyPath(Path.Combine(AppContext.BaseDirectory, name + ".dll")) : null;
        }
    }
}
