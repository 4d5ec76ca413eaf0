using System.Text.Json;
using Coterie.Contracts.Options;
using Coterie.Engine.Budget;
using Coterie.Formats;

namespace Coterie.Silo.Http;

/// <param name="Vertices">Without it, the whole graph.</param>
/// <param name="Seeds">More of the vertices, which come first if not all fit.</param>
internal sealed record SubgraphBody(string[]? Vertices = null, string[]? Seeds = null, int? Version = null, int? Limit = null, int? Fringe = null)
{
    public static Task<SubgraphBody> ReadAsync(HttpRequest request, Reservation memory)
    {
        Dictionary<string, string[]> lists = [];
        return JsonBody.ReadAsync(request, memory, field => IsList(field) ? body => ReadNamesAsync(body, field) : null, fields => Finish(fields, lists));

        async ValueTask ReadNamesAsync(JsonBody body, string field) => lists[field] = await Requests.ReadNamesAsync(
            body, memory, SubgraphOptions.MostNames, () => new(ErrorCodes.LimitExceeded, $"The field {field} has more than the limit of {SubgraphOptions.MostNames:N0} names."));
    }

    private static bool IsList(string field) => field is "vertices" or "seeds";

    private static SubgraphBody Finish(JsonFields fields, Dictionary<string, string[]> lists)
    {
        (VersionQuery version, SubgraphOptions limits) = (new(), new());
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
