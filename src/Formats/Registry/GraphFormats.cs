using Coterie.Formats.Adjacency;
using Coterie.Formats.Dl;
using Coterie.Formats.Dot;
using Coterie.Formats.EdgeLists;
using Coterie.Formats.Excel;
using Coterie.Formats.Gdf;
using Coterie.Formats.Gml;
using Coterie.Formats.Graphs;
using Coterie.Formats.Json;
using Coterie.Formats.Lgl;
using Coterie.Formats.Matrices;
using Coterie.Formats.MatrixMarket;
using Coterie.Formats.Metis;
using Coterie.Formats.Neo4j;
using Coterie.Formats.Pajek;
using Coterie.Formats.Parquet;
using Coterie.Formats.Xml;

namespace Coterie.Formats.Registry;

/// <summary>The registry of graph formats. Every list of formats that a user sees comes from here.</summary>
public static class GraphFormats
{
    /// <summary>In the order in which they are listed. Of formats with the same evidence for a file, the earlier is chosen.</summary>
    public static IReadOnlyList<GraphFormat> All { get; } =
    [
        new EdgeListFormat(),
        new CsvFormat(),
        new TsvFormat(),
        new KonectTwoModeFormat(),
        new GmlFormat(),
        new GraphMLFormat(),
        new GexfFormat(),
        new PajekFormat(),
        new MetisFormat(),
        new MatrixMarketFormat(),
        new DotFormat(),
        new JsonFormat(),
        new ParquetFormat(),
        new ExcelFormat(),
        new MatrixFormat(),
        new SifFormat(),
        new AdjacencyFormat(),
        new ApocFormat(),
        new DlFormat(),
        new GdfFormat(),
        new LglFormat(),
        new JsonLinesFormat(),
    ];

    /// <summary>The choices of <c>--input-format</c>.</summary>
    public static string[] ReadableNames => NamesOf(format => format.CanBeChosen);

    /// <summary>The formats in which a graph can be exported, with the default first.</summary>
    public static string[] WritableNames => NamesOf(format => format.CanWrite, first: ["csv", "tsv"]);

    /// <summary>
    /// The formats in which a result can be written as a graph whose vertices have their communities.
    /// JSON is not among them, because a result in JSON is the result itself.
    /// </summary>
    public static string[] MarkedGraphNames =>
        NamesOf(format => format is { CanWrite: true, HoldsAttributes: true } and not JsonFormat, first: ["gexf", "graphml"]);

    public static GraphFormat Named(string name) => All.FirstOrDefault(format => format.Name == name)
        ?? throw new ArgumentOutOfRangeException(nameof(name), name, "There is no such format.");

    /// <param name="extension">In lower case and without the dot.</param>
    public static GraphFormat? WithExtension(string extension) => All.FirstOrDefault(format => format.HasExtension(extension));

    private static string[] NamesOf(Func<GraphFormat, bool> fits, params string[] first) =>
        [.. first.Union(All.Where(fits).Select(format => format.Name))];
}
