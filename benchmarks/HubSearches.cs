using System.Net.Http.Json;
using System.Text.Json;
using static Coterie.Benchmarks.Bench;

namespace Coterie.Benchmarks;

/// <summary>The searches that grow a dense set, with and without hubs, in turns with the baseline and on the same seeds.</summary>
internal static class HubSearches
{
    // Beside hubs a few seeds take most of the time, so batches must be long. On `large` they can be short and many, which evens out drift.
    private const int TurnsBesideHubs = 2;
    private const int TurnsOnLarge = 10;

    /// <summary>The seeds of one turn on each graph: as many as let the whole part end in about five minutes.</summary>
    private static readonly (string Method, int Social, int Web, int Large)[] Batches =
    [
        ("rnn", 120, 120, 6000),
        ("alpha-beta", 100, 20, 1500),
        ("quasi-clique", 120, 120, 3000),
        ("rank-gain", 12, 40, 2000),
        ("rank-gain-plus", 100, 100, 3000),
    ];

    [Part("hub-searches")]
    public static async Task RunAsync()
    {
        Header("Graph", "Method", "Seeds", "Searches a second", "The baseline's", "Ratio",
            "Valid", "The baseline's", "Members in all", "The baseline's", "At a limit", "The baseline's");
        string social = await GeneratedAsync("social");
        await CompareAsync("social", social, TurnsBesideHubs, Batches.Select(batch => (batch.Method, batch.Social)));
        await CompareAsync("web", await GeneratedAsync("web"), TurnsBesideHubs, Batches.Select(batch => (batch.Method, batch.Web)));
        await CompareAsync("large", await GeneratedAsync("large"), TurnsOnLarge, Batches.Select(batch => (batch.Method, batch.Large)));
    }

    private static async Task CompareAsync(string name, string file, int turns, IEnumerable<(string Method, int Seeds)> batches)
    {
        using Server server = await Server.StartAsync();
        using Server baseline = await Server.StartBaselineAsync();
        await server.ImportAsync("g", file, "--no-index");
        await baseline.ImportAsync("g", file);
        Dictionary<int, List<int>> rows = ReadRows(file);
        int[] vertices = [.. rows.Keys.Order()];
        Random random = new(7311);
        foreach ((string method, int count) in batches)
        {
            int[] warmUp = random.GetItems(vertices, count / 4);
            await SearchAsync(server, method, warmUp);
            await SearchAsync(baseline, method, warmUp);
            List<Answers> ownTurns = [];
            List<Answers> otherTurns = [];
            while (ownTurns.Count < turns)
            {
                int[] seeds = random.GetItems(vertices, count);
                ownTurns.Add(await SearchAsync(server, method, seeds));
                otherTurns.Add(await SearchAsync(baseline, method, seeds));
            }

            Totals own = Total(ownTurns, method, rows);
            Totals other = Total(otherTurns, method, rows);
            Row($"`{name}`", method, $"{turns * count:N0}", $"{own.Rate:N0}", $"{other.Rate:N0}", $"{own.Rate / other.Rate:F2}",
                $"{own.Valid:N0}", $"{other.Valid:N0}", $"{own.Members:N0}", $"{other.Members:N0}", $"{own.Stopped}", $"{other.Stopped}");
        }
    }

    /// <summary>Asks over HTTP, because some of these batches take less time than the command does to start.</summary>
    private static async Task<Answers> SearchAsync(Server server, string method, int[] seeds)
    {
        var request = new { method, queries = seeds.Select(seed => new[] { $"{seed}" }) };
        string lines = "";
        double seconds = await TimeAsync(1, async () =>
        {
            using HttpResponseMessage response = await Server.Http.PostAsJsonAsync($"{server.Url}/v1/graphs/g/local/batch", request);
            lines = await response.EnsureSuccessStatusCode().Content.ReadAsStringAsync();
        });
        return new(seconds, lines.Split('\n', StringSplitOptions.RemoveEmptyEntries));
    }

    private static Totals Total(List<Answers> turns, string method, Dictionary<int, List<int>> rows)
    {
        JsonElement[] results = [.. turns.SelectMany(turn => turn.Lines).Select(line => JsonElement.Parse(line))];
        return new(
            Rate: results.Length / turns.Sum(turn => turn.Seconds),
            Valid: results.Count(result => IsValid(result, method, rows)),
            Members: results.Sum(result => result.Number("size")),
            Stopped: results.Count(result => $"{result.GetProperty("status")}" == "limit-reached"));
    }

    /// <summary>Checks an answer against the edge list, by its method's definition with the default options.</summary>
    private static bool IsValid(JsonElement result, string method, Dictionary<int, List<int>> rows)
    {
        HashSet<int> members = [.. result.GetProperty("members").EnumerateArray().Select(member => int.Parse($"{member}", null))];
        HashSet<int> reached = [int.Parse($"{result.GetProperty("seeds")[0]}", null)];
        Queue<int> waiting = new(reached);
        while (waiting.TryDequeue(out int member))
        {
            rows[member].Where(members.Contains).Where(reached.Add).ToList().ForEach(waiting.Enqueue);
        }

        if (!reached.SetEquals(members))
        {
            return false;
        }

        int leastInside = members.Min(member => rows[member].Count(members.Contains));
        if (method != "alpha-beta")
        {
            return members.Count == 1 || 2 * leastInside > members.Count - 1;
        }

        IEnumerable<int> outsiders = members.SelectMany(member => rows[member]).Where(vertex => !members.Contains(vertex));
        return outsiders.CountBy(vertex => vertex).All(links => links.Value <= leastInside);
    }

    /// <summary>The generators name vertices by numbers, and write each edge once.</summary>
    private static Dictionary<int, List<int>> ReadRows(string file)
    {
        Dictionary<int, List<int>> rows = [];
        foreach (string[] ends in File.ReadLines(file).Select(line => line.Split()))
        {
            int source = int.Parse(ends[0], null);
            int target = int.Parse(ends[1], null);
            RowOf(source).Add(target);
            RowOf(target).Add(source);
        }

        return rows;

        List<int> RowOf(int vertex)
        {
            if (!rows.TryGetValue(vertex, out List<int>? row))
            {
                row = [];
                rows[vertex] = row;
            }

            return row;
        }
    }

    private sealed record Answers(double Seconds, string[] Lines);

    private sealed record Totals(double Rate, int Valid, double Members, int Stopped);
}
