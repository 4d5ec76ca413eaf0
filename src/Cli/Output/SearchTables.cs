using System.Text.Json;
using Coterie.Formats;
using Coterie.Formats.Results;
using static Coterie.Cli.Output.TextTables;

namespace Coterie.Cli.Output;

/// <summary>One search, in full.</summary>
internal sealed class SearchReport(Destination output) : SearchResultWriter
{
    private static readonly string[] Figures = ["internalEdges", "boundaryEdges", "density", "conductance"];

    public override void Write(ReadOnlyMemory<byte> json)
    {
        JsonElement result = JsonElement.Parse(json.Span);
        string subject = $"{FirstNames(result.GetProperty("seeds"), 40)} by {Show(result, "method")}", status = Show(result, "status");
        if (status == "not-found")
        {
            output.WriteLine($"No community of {subject}: the method found no set with these seeds that fits its definition.");
            return;
        }

        string limit = status == "limit-reached" ? " (the best so far: --max-size or --effort stopped the search)" : "";
        output.WriteLine($"Community of {subject}: {SafeText.Count(result.GetProperty("size").GetInt32(), "member")}{limit}");
        output.WriteLine();
        output.WriteNames(result.GetProperty("members"));
        output.WriteLine();
        ILookup<bool, JsonProperty> details = result.GetProperty("details").EnumerateObject().ToLookup(detail => IsTable(detail.Value));
        output.WriteRows(
        [
            .. Figures.Select(figure => new[] { Label(figure), Show(result, figure) }),
            .. details[false].Where(detail => Show(detail.Value).Length > 0).Select(detail => new[] { Label(detail.Name), Show(detail.Value) }),
        ]);
        foreach (JsonProperty table in details[true])
        {
            output.WriteLine();
            output.WriteLine($"{Label(table.Name)}:");
            output.WriteRows(
            [
                [.. table.Value[0].EnumerateObject().Select(field => Label(field.Name))],
                .. table.Value.EnumerateArray().Select(row => row.EnumerateObject().Select(field => Brief(field.Value)).ToArray()),
            ]);
        }
    }

    private static bool IsTable(JsonElement value) =>
        value.ValueKind == JsonValueKind.Array && value.GetArrayLength() > 0 && value[0].ValueKind == JsonValueKind.Object;

    private static string Brief(JsonElement value) => value.ValueKind == JsonValueKind.Array ? FirstNames(value, 50) : Show(value);
}

/// <summary>A line for each search. The columns have fixed widths, because lines are printed as they come.</summary>
internal sealed class BatchTable : SearchResultWriter
{
    private readonly Destination _output;
    private readonly int _seedWidth;

    public BatchTable(Destination output, int seedWidth)
    {
        (_output, _seedWidth) = (output, Math.Clamp(seedWidth, 5, 24));
        WriteLine("seeds", "status", "size", "density", "conductance", "members");
    }

    public override void Write(ReadOnlyMemory<byte> json)
    {
        using JsonDocument document = JsonDocument.Parse(json);
        JsonElement result = document.RootElement;
        string seeds = FirstNames(result.GetProperty("seeds"), 24);
        if (result.TryGetProperty("error", out JsonElement error))
        {
            WriteLine(seeds, "error", "", "", "", Show(error, "message"));
        }
        else
        {
            WriteLine(
                seeds, Show(result, "status"), Show(result, "size"), Show(result, "density"),
                Show(result, "conductance"), FirstNames(result.GetProperty("members"), 48));
        }
    }

    private void WriteLine(string seeds, string status, string size, string density, string conductance, string members) =>
        _output.WriteLine($"{Pad(seeds, _seedWidth)}  {status,-13}  {size,6}  {density,-7}  {conductance,-11}  {members}".TrimEnd());
}
