using System.Globalization;

namespace Coterie.Tests.Support;

internal readonly record struct ModelRow(long Second, string Payer, string Payee, double Amount, string Type);

/// <summary>A random table of payments that grows, and the graph that its rows make by the manual's definitions.</summary>
/// <param name="window">In seconds.</param>
internal sealed class ModelEvents(Random random, string? repeats, int? window, bool hasTimes = true, bool hasWeights = true)
{
    private const string Header = "time,payer,payee,amount,type\n";

    private static readonly DateTime Start = new(2026, 1, 1);

    private long _now;

    public List<ModelRow> Rows { get; } = [];

    public ReadingOptions Options { get; } = new()
    {
        SourceColumn = "payer",
        TargetColumn = "payee",
        WeightColumn = hasWeights && repeats != "count" ? "amount" : null,
        Where = "type != test",
        Repeats = repeats,
        TimeColumn = hasTimes ? "time" : null,
        Window = window is null ? null : $"{window}s",
    };

    public static MemoryStream ToTable(IEnumerable<ModelRow> rows) => Files.Stream(Header + string.Concat(rows.Select(row => string.Create(
        CultureInfo.InvariantCulture, $"{Start.AddSeconds(row.Second):s},{row.Payer},{row.Payee},{row.Amount:R},{row.Type}\n"))));

    /// <summary>More rows, which count from now on. Some are late, some have equal times, and people come and go.</summary>
    public ModelRow[] Next(int count)
    {
        _now += random.Next(8) == 0 ? random.Next(60) : random.Next(6);
        ModelRow[] rows = [.. Enumerable.Range(0, count).Select(_ => new ModelRow(
            _now - (random.Next(4) == 0 ? random.Next(70) : random.Next(3)),
            RandomName(),
            RandomName(),
            RandomAmount(),
            random.Next(10) == 0 ? "test" : "wire"))];
        Rows.AddRange(rows);
        return rows;
    }

    public async Task CheckAsync(Graph graph)
    {
        ModelRow[] rows = [.. Rows.Where(row => row.Type != "test")];
        long newest = rows.Max(row => row.Second);
        rows = Array.FindAll(rows, row => window is null || row.Second > newest - window);
        Dictionary<string, double> expected = rows.Where(row => row.Payer != row.Payee)
            .GroupBy(row => KeyOf(row.Payer, row.Payee))
            .Select(pair => (pair.Key, Weight: Weigh([.. pair])))
            .Where(edge => edge.Weight > 0)
            .ToDictionary();
        Dictionary<string, double> found =
            await graph.ReadEdgesAsync().ToDictionaryAsync(edge => KeyOf(edge.Source, edge.Target), edge => edge.Weight);
        Assert.Equal(expected.Keys.Order(), found.Keys.Order());
        Assert.All(expected, edge => Assert.Equal(1, found[edge.Key] / edge.Value, 1e-9));

        string[] vertices = [.. rows.SelectMany(row => new[] { row.Payer, row.Payee }).Distinct().Order()];
        Assert.Equal(vertices, (await graph.ReadVerticesAsync().ToArrayAsync()).Order());
        Assert.Equal((vertices.Length, expected.Count), (graph.Info.Vertices, graph.Info.Edges));
        Assert.Equal(hasTimes ? Start.AddSeconds(newest) : null, graph.Info.NewestTime?.UtcDateTime);
    }

    private static string KeyOf(string first, string second) => string.Join(' ', new[] { first, second }.Order(StringComparer.Ordinal));

    private double Weigh(ModelRow[] rows) => repeats switch
    {
        "count" => rows.Length,
        _ when !hasWeights => repeats == "sum" ? rows.Length : 1,
        "max" => rows.Max(row => row.Amount),
        "last" => rows.OrderBy(row => hasTimes ? row.Second : 0).Last().Amount,
        _ => rows.Sum(row => row.Amount),
    };

    private double RandomAmount() => random.Next(40) switch
    {
        0 or 1 => 0,
        2 => Math.Pow(10, random.Next(-30, 30)) * (1 + random.NextDouble()),
        _ => random.Next(1, 2000) / 100.0,
    };

    private string RandomName() => random.Next(3) == 0 ? $"{(_now / 10) + random.Next(8)}" : $"p{random.Next(9)}";
}
