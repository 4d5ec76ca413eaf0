using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Coterie.Tests.Conventions;

/// <param name="Path">From the root of the checkout, with forward slashes.</param>
internal sealed record SourceFile(string Path, SyntaxNode Root)
{
    public string Folder => Path[..Path.LastIndexOf('/')];

    public string Project => string.Join('/', Path.Split('/')[..2]);

    public string? Namespace => Root.ChildNodes().OfType<BaseNamespaceDeclarationSyntax>().FirstOrDefault()?.Name.ToString();

    /// <summary>The names of the types that are not nested in another.</summary>
    public IEnumerable<string> Types => Root
        .DescendantNodes(node => node is CompilationUnitSyntax or BaseNamespaceDeclarationSyntax)
        .OfType<BaseTypeDeclarationSyntax>()
        .Select(type => type.Identifier.Text);

    public string PlaceOf(SyntaxNode node) => $"{Path}:{node.GetLocation().GetLineSpan().StartLinePosition.Line + 1}";
}

/// <summary>The C# files of the checkout, parsed once.</summary>
internal static class Sources
{
    public static SourceFile[] All { get; } = [.. new[] { "src", "tests", "benchmarks", "samples" }.SelectMany(FilesUnder).Select(Parse)];

    public static IEnumerable<SourceFile> Product => All.Where(file => file.Path.StartsWith("src/", StringComparison.Ordinal));

    /// <summary>Fails with all the faults, so that one run shows everything that is to be mended.</summary>
    public static void AssertNone(IEnumerable<string> faults)
    {
        string[] all = [.. faults];
        Assert.True(all.Length == 0, string.Join('\n', all));
    }

    private static IEnumerable<string> FilesUnder(string folder) => Directory
        .EnumerateFiles(Path.Combine(Files.Root, folder), "*.cs", SearchOption.AllDirectories)
        .Where(path => !path.Contains("node_modules", StringComparison.Ordinal))
        .Order(StringComparer.Ordinal);

    private static SourceFile Parse(string path) =>
        new(Path.GetRelativePath(Files.Root, path).Replace('\\', '/'), CSharpSyntaxTree.ParseText(File.ReadAllText(path)).GetRoot());
}
