using Coterie.Formats.Graphs;
using Coterie.Formats.Tables;

namespace Coterie.Formats.Registry;

/// <summary>Knows text formats that are not read. Many would pass for a list of edges, and give another graph.</summary>
internal static class UnreadFormats
{
    private const string ExportAdvice = "have the program that wrote it export GraphML or a table of edges";

    private static readonly (string Opening, string Name)[] Openings =
    [
        ("*node data", "NetDraw's VNA format"),
        ("*tie data", "NetDraw's VNA format"),
        ("*nodes\n", "the Network Workbench format"),
        ("*nodes ", "the Network Workbench format"),
        ("(tlp", "Tulip's TLP format"),
        ("LEDA.GRAPH", "the LEDA format"),
        ("AdjacencyGraph\n", "Ligra's format"),
        ("WeightedAdjacencyGraph\n", "Ligra's format"),
        ("@prefix ", "RDF Turtle"),
        ("@base ", "RDF Turtle"),
        ("@relation ", "Weka's ARFF format"),
        ("@startuml", "PlantUML"),
        ("flowchart ", "Mermaid"),
        ("graph TD\n", "Mermaid"),
        ("graph LR\n", "Mermaid"),
        ("format-version: ", "the OBO format"),
        ("<NUMBER OF ZONES>", "the TNTP format"),
    ];

    /// <exception cref="InputException">The file is in one of the formats.</exception>
    public static void Refuse(FileStart start, InputFile file)
    {
        if (Recognise(start) is { } cause)
        {
            throw file.Error(cause);
        }
    }

    private static string? Recognise(FileStart start)
    {
        string[] lines = start.Lines;
        if (start.StartsWith("version https://git-lfs"))
        {
            return "it is only a Git LFS pointer to the file; 'git lfs pull' fetches the file itself";
        }

        if (Array.Find(Openings, known => start.StartsWith(known.Opening)).Name is { } name)
        {
            return Cause(name, ExportAdvice);
        }

        if (start.StartsWith("<") && !start.Contains("<graphml") && !start.Contains("<gexf") && IsXgmml(start))
        {
            return Cause("XGMML", "have Cytoscape export it as GraphML, SIF or Cytoscape.js JSON");
        }

        if (IsDimacs(lines))
        {
            return Cause("the DIMACS format", "keep only the lines that start with 'e' or 'a', without that letter");
        }

        if (start.StartsWith(">>graph6<<") || start.StartsWith(">>sparse6<<") || start.Extension is "g6" or "s6" or "d6" || IsGraph6(lines))
        {
            return Cause("graph6 or a format of its family", "NetworkX can read it and write GraphML");
        }

        if (lines is [['t', ' ', ..], ['v', ' ', '0' or '1', ..], ..])
        {
            return Cause("gSpan's format", "keep only the lines that start with 'e', without that letter, and give --unweighted");
        }

        if (IsTrivialGraphFormat(start))
        {
            return Cause("the Trivial Graph Format", "keep only the lines below the '#', or have yEd save it as GraphML");
        }

        return IsMultilineAdjacencyList(lines) ? Cause("NetworkX's multiline adjacency format", "write_graphml writes one that is") : null;
    }

    private static string Cause(string format, string advice) => $"it is in {format}, which is not read; {advice}";

    private static bool IsXgmml(FileStart start) => start.Contains("xgmml") || start.Extension == "xgmml";

    /// <summary>After comments, a line such as <c>p edge 34 78</c> states the problem.</summary>
    private static bool IsDimacs(string[] lines) =>
        Array.Find(lines, line => line[0] != 'c') is { } problem
        && FileStart.WordsOf(problem) is ["p", var kind, var vertices, var edges, ..]
        && kind.All(char.IsAsciiLetter) && SampleColumn.IsInteger(vertices) && SampleColumn.IsInteger(edges);

    /// <summary>The first character gives the number of vertices, and each of the others six cells of the upper triangle.</summary>
    private static bool IsGraph6(string[] lines) => lines.Length > 0 && Array.TrueForAll(lines, line =>
    {
        int vertices = line[0] - '?';
        return !line.AsSpan().ContainsAnyExceptInRange('?', '~') && line.Length == 1 + (((vertices * (vertices - 1) / 2) + 5) / 6);
    });

    /// <summary>Lines that each declare a vertex, then a lone <c>#</c>, then edges between those vertices.</summary>
    private static bool IsTrivialGraphFormat(FileStart start)
    {
        int mark = Array.IndexOf(start.Lines, "#");
        string[] ids = mark < 0 && start.Extension != "tgf" ? [] : Array.ConvertAll(start.Lines[..(mark < 0 ? ^0 : mark)], FirstWord);
        HashSet<string> declared = [.. ids];
        if (ids.Length == 0 || declared.Count < ids.Length || ids.Any(id => id[0] is '#' or '%'))
        {
            return false;
        }

        if (mark < 0)
        {
            return !start.IsWhole;
        }

        bool declaresEdges = start.Lines[..mark].Count(JoinsDeclared) > ids.Length / 2;
        return start.Extension == "tgf" || (!declaresEdges && mark + 1 < start.Lines.Length && JoinsDeclared(start.Lines[mark + 1]));

        static string FirstWord(string line) => FileStart.WordsOf(line)[0];

        bool JoinsDeclared(string line) =>
            FileStart.WordsOf(line) is [var source, var target, ..] && declared.Contains(source) && declared.Contains(target);
    }

    /// <summary>A vertex and its degree, then a line for each neighbour with the edge's data in braces.</summary>
    private static bool IsMultilineAdjacencyList(string[] lines) =>
        lines.Where(line => line[0] != '#').Take(2).Select(FileStart.WordsOf).ToArray() is [[_, var degree], [_, ['{', ..], ..]]
        && SampleColumn.IsInteger(degree);
}
