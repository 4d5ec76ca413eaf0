using System.Text.Json;
using Coterie.Algorithms.Collections;
using Coterie.Contracts.Jobs;
using Coterie.Contracts.Options;
using Coterie.Engine.Budget;
using Coterie.Formats;
using Coterie.Silo.Http.Pipeline;
using Microsoft.OpenApi;

namespace Coterie.Silo.Http.Bodies;

/// <summary>A list of at most so many names.</summary>
internal sealed class NamesFieldAttribute(string help, int most) : ListFieldAttribute
{
    public override OpenApiSchema CreateSchema() => Schemas.ListOf(JsonNames.CreateSchema(), help);

    public override string Complain(string field) => $"The field {field} is a list of names, such as [\"1\"].";

    public override async Task<object> ReadItemsAsync(JsonBody json, string field, BodyAllowance allowance)
    {
        return await JsonNames.ReadListAsync(json, allowance.Memory, most, TooMany);

        CoterieException TooMany() => new(ErrorCodes.LimitExceeded, $"The field {field} has more than the limit of {most:N0} names.");
    }
}

/// <summary>The seeds of one search.</summary>
internal sealed class SeedsFieldAttribute : ListFieldAttribute
{
    public const string NotSeeds = "The seeds of a search are a list of names, such as [\"1\"].";

    public override bool IsRequired => true;

    public override OpenApiSchema CreateSchema() => new() { Type = JsonSchemaType.Array, MinItems = 1, Items = JsonNames.CreateSchema() };

    public override string Complain(string field) => NotSeeds;

    public override async Task<object> ReadItemsAsync(JsonBody json, string field, BodyAllowance allowance) =>
        await JsonNames.ReadListAsync(json, allowance.Memory, allowance.Limits.MaxSeeds, allowance.Limits.TooManySeeds);
}

/// <summary>The seeds of each search of a batch. A query with too many fails alone, so it is cut to one seed more than the limit.</summary>
internal sealed class QueriesFieldAttribute(string complaint) : ListFieldAttribute
{
    public override OpenApiSchema CreateSchema() => Schemas.ListOf(new SeedsFieldAttribute().CreateSchema());

    public override string Complain(string field) => complaint;

    public override async Task<object> ReadItemsAsync(JsonBody json, string field, BodyAllowance allowance)
    {
        QuerySpool queries = allowance.OpenSpool();
        List<string> seeds = [];
        while (await json.NextListAsync(SeedsFieldAttribute.NotSeeds))
        {
            long bytes = 0;
            while (await json.NextItemAsync() is { } item)
            {
                string seed = JsonNames.Read(item);
                if (seeds.Count <= allowance.Limits.MaxSeeds)
                {
                    bytes += Footprint.Of(seed);
                    await allowance.Memory.GrowToPeakAsync(bytes);
                    seeds.Add(seed);
                }
            }

            queries.Add(seeds);
            seeds.Clear();
        }

        return queries;
    }
}

/// <summary>The communities that a job starts from.</summary>
internal sealed class CommunitiesFieldAttribute : ListFieldAttribute
{
    private const string Help = "Instead of from, communities to start from, each as its members. Their places in the list are their ids.";

    public override bool IsFor(OptionSet method) => method.Type.IsAssignableTo(typeof(UpdatableMethod));

    public override OpenApiSchema CreateSchema() => Schemas.ListOf(Schemas.ListOf(JsonNames.CreateSchema()), Help);

    public override string Complain(string field) => $"The field {field} is a list of lists of names, such as [[\"1\",\"2\"],[\"3\"]].";

    public override async Task<object> ReadItemsAsync(JsonBody json, string field, BodyAllowance allowance)
    {
        List<string[]> communities = [];
        string complaint = Complain(field);
        for (int room = GivenCommunities.MostNames; await json.NextListAsync(complaint); room -= Math.Max(1, communities[^1].Length))
        {
            await allowance.Memory.GrowAsync(room > 0 ? Footprint.BytesPerString : throw GivenCommunities.TooMany());
            communities.Add(await JsonNames.ReadListAsync(json, allowance.Memory, room, GivenCommunities.TooMany));
        }

        return communities.ToArray();
    }
}

/// <summary>The names of vertices, which a request may give as strings or as integers.</summary>
internal static class JsonNames
{
    public static OpenApiSchema CreateSchema() => Schemas.Typed(JsonSchemaType.String | JsonSchemaType.Integer, "A vertex's name.");

    public static string Read(JsonElement name)
    {
        bool isInteger = name.ValueKind == JsonValueKind.Number && !name.GetRawText().AsSpan().ContainsAny(".eE");
        return isInteger || name.ValueKind == JsonValueKind.String
            ? name.ToString()
            : throw Problems.Invalid($"A vertex's name is a string or an integer, not {SafeText.Shorten(name.GetRawText(), 60)}.");
    }

    /// <summary>Reads the names of the list that is open, and stops at the first that is too many.</summary>
    public static async Task<string[]> ReadListAsync(JsonBody json, Reservation memory, int most, Func<CoterieException> tooMany)
    {
        List<string> names = [];
        while (await json.NextItemAsync() is { } item)
        {
            names.Add(names.Count < most ? Read(item) : throw tooMany());
            await memory.GrowAsync(Footprint.Of(names[^1]));
        }

        return [.. names];
    }
}
