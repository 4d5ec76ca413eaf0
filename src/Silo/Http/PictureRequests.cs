using System.Text.Json;
using Coterie.Formats;
using Coterie.Grains.Budget;

namespace Coterie.Silo.Http;

internal record SubgraphLimits
{
    [Option("The most vertices to give, beside the fringe.", AtLeast = 1, AtMost = 2000)]
    public int Limit { get; init; } = 500;

    [Option("The most outside neighbours to give, those with most links to the vertices first.", AtLeast = 0, AtMost = 500)]
    public int Fringe { get; init; }
}

internal sealed record JobSubgraphQuery : SubgraphLimits
{
    [Option("The level to show. By default, the job's own.", AtLeast = 0)]
    public int? Level { get; init; }

    [Option("The id of a community. By default, the whole graph.", AtLeast = 0)]
    public int? Community { get; init; }

    [Option("A member to start from, if not all fit.")]
    public string? Around { get; init; }
}

internal sealed record MapQuery
{
    [Option("The level to show. By default, the job's own.", AtLeast = 0)]
    public int? Level { get; init; }

    [Option("The most communities to give, the largest first.", AtLeast = 1, AtMost = 500)]
    public int Limit { get; init; } = 60;
}

/// <param name="Vertices">Without it, the whole graph.</param>
/// <param name="Seeds">More of the vertices, which come first if not all fit.</param>
internal sealed record SubgraphBody(string[]? Vertices = null, string[]? Seeds = null, int? Version = null, int? Limit = null, int? Fringe = null)
{
    public const int MostNames = 10_000;

    public static Task<SubgraphBody> ReadAsync(HttpRequest request, Reservation memory)
    {
        Dictionary<string, string[]> lists = [];
        return JsonBody.ReadAsync(request, memory, field => IsList(field) ? body => ReadNamesAsync(body, field) : null, fields => Finish(fields, lists));

        async ValueTask ReadNamesAsync(JsonBody body, string field) => lists[field] = await Requests.ReadNamesAsync(
            body, memory, MostNames, () => new(ErrorCodes.LimitExceeded, $"The field {field} has more than the limit of {MostNames:N0} names."));
    }

    private static bool IsList(string field) => field is "vertices" or "seeds";

    private static SubgraphBody Finish(JsonFields fields, Dictionary<string, string[]> lists)
    {
        (VersionQuery version, SubgraphLimits limits) = (new(), new());
        foreach ((string name, JsonElement value) in fields.Where(field => !IsList(field.Key) || field.Value.ValueKind != JsonValueKind.Null))
        {
            object options = name == "version" ? version : limits;
            OptionInfo option = OptionSet.Of(options.GetType()).Find(name) ?? throw Requests.Invalid(IsList(name)
                ? $"The field {name} is a list of names, such as [\"1\"]."
                : $"The field {SafeText.Quote(name)} is unknown; this route takes vertices, seeds, version, limit, fringe.");
            option.Set(options, value);
        }

        return new(lists.GetValueOrDefault("vertices"), lists.GetValueOrDefault("seeds"), version.Version, limits.Limit, limits.Fringe);
    }
}
