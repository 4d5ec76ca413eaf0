using System.Text.Json;
using Coterie.Contracts.Methods;
using Coterie.Engine.Budget;

namespace Coterie.Silo.Http;

/// <summary>The body of a single search.</summary>
internal sealed record SearchBody(SearchMethod Method, int? Version, string[] Seeds)
{
    public const string NotSeeds = "The seeds of a search are a list of names, such as [\"1\"].";

    public static Task<SearchBody> ReadAsync(HttpRequest request, Reservation memory, EngineSettings limits)
    {
        string[]? seeds = null;
        return JsonBody.ReadAsync(request, memory, field => field == "seeds" ? ReadSeedsAsync : null, Finish);

        async ValueTask ReadSeedsAsync(JsonBody body) => seeds = await Requests.ReadNamesAsync(body, memory, limits.MaxSeeds, limits.TooManySeeds);

        SearchBody Finish(JsonFields fields)
        {
            (SearchMethod method, int? version) = MethodBody.Read<SearchMethod>(fields, MethodCatalog.Searches, "seeds");
            return new(method, version, seeds ?? throw Requests.Invalid(fields.ContainsKey("seeds") ? NotSeeds : "The body needs seeds, a list of names."));
        }
    }
}

/// <summary>The body of a batch, but for its queries.</summary>
internal sealed record BatchBody(SearchMethod Method, int? Version, bool EachVertex)
{
    /// <param name="queries">Takes the queries. One with too many seeds fails alone, so it is cut to one seed more than the limit.</param>
    public static Task<BatchBody> ReadAsync(HttpRequest request, Reservation memory, EngineSettings limits, QuerySpool queries)
    {
        bool hasQueries = false;
        return JsonBody.ReadAsync(request, memory, field => field == "queries" ? ReadQueriesAsync : null, Finish);

        async ValueTask ReadQueriesAsync(JsonBody body)
        {
            hasQueries = true;
            List<string> seeds = [];
            while (await body.NextListAsync(SearchBody.NotSeeds))
            {
                long bytes = 0;
                while (await body.NextItemAsync() is { } item)
                {
                    string seed = Requests.ReadName(item);
                    if (seeds.Count <= limits.MaxSeeds)
                    {
                        bytes += Footprint.Of(seed);
                        await memory.GrowToPeakAsync(bytes);
                        seeds.Add(seed);
                    }
                }

                queries.Add(seeds);
                seeds.Clear();
            }
        }

        BatchBody Finish(JsonFields fields)
        {
            (SearchMethod method, int? version) = MethodBody.Read<SearchMethod>(fields, MethodCatalog.Searches, "queries", "eachVertex");
            JsonValueKind eachVertex = fields.Find("eachVertex")?.ValueKind ?? JsonValueKind.False;
            return fields.Find("queries") is null && eachVertex == (hasQueries ? JsonValueKind.False : JsonValueKind.True)
                ? new(method, version, EachVertex: !hasQueries)
                : throw Requests.Invalid("The body needs either queries, a list of lists of names, or eachVertex: true.");
        }
    }
}
