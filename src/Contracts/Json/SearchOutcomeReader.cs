using System.Collections.Concurrent;
using System.Reflection;
using System.Text.Json;
using Coterie.Contracts.Methods;
using Coterie.Contracts.Options;

namespace Coterie.Contracts.Json;

/// <summary>Reads a line of a batch in one pass: a search's result, or its seeds and an error.</summary>
public static class SearchOutcomeReader
{
    private static readonly ConcurrentDictionary<string, Type> DetailsByMethod = new();

    public static SearchOutcome Read(ref Utf8JsonReader reader, JsonSerializerOptions options)
    {
        reader.Expect(JsonTokenType.StartObject);
        Fields fields = default;
        Utf8JsonReader details = default;
        while (reader.NextField())
        {
            if (reader.Takes("details"u8))
            {
                // Their type depends on the method, which may come later.
                details = reader;
                reader.TrySkip();
            }
            else if (!fields.TryRead(ref reader, options))
            {
                reader.TrySkip();
            }
        }

        if (fields.Seeds is not null && fields.Error is not null)
        {
            return new(fields.Seeds, null, fields.Error);
        }

        if (fields.Seeds is null || fields.Method is null || fields.Members is null || details.TokenType != JsonTokenType.StartObject)
        {
            throw new JsonException("A search's result has seeds, a method, members and details.");
        }

        Type kind = DetailsByMethod.GetOrAdd(fields.Method, FindDetailsType);
        SearchResult result = new(
            fields.Seeds,
            fields.Method,
            fields.Version,
            fields.Status,
            fields.Size,
            fields.Members,
            fields.ContainsSeeds,
            fields.InternalEdges,
            fields.BoundaryEdges,
            fields.Density,
            fields.Conductance,
            (SearchDetails)JsonSerializer.Deserialize(ref details, kind, options)!)
        {
            Excluded = fields.Excluded,
            Name = fields.Name,
            Central = fields.Central,
            Centralities = fields.Centralities,
            Keys = fields.Keys,
            Shares = fields.Shares,
            Evidence = fields.Evidence,
            Side = fields.Side,
        };
        return new(fields.Seeds, result, null);
    }

    private static Type FindDetailsType(string method) =>
        MethodCatalog.Searches.Get(method).Type.GetCustomAttribute<ReportsAttribute>()?.Details
        ?? throw new NotSupportedException($"The method {method} does not say with [Reports] which details it has.");

    private struct Fields
    {
        public string[]? Seeds;
        public string? Method;
        public int Version;
        public SearchStatus Status;
        public int Size;
        public string[]? Members;
        public bool ContainsSeeds;
        public long InternalEdges;
        public long BoundaryEdges;
        public double? Density;
        public double? Conductance;
        public int? Excluded;
        public string? Name;
        public IReadOnlyList<string>? Central;
        public IReadOnlyList<double>? Centralities;
        public IReadOnlyDictionary<string, object>? Keys;
        public IReadOnlyDictionary<string, object>? Shares;
        public IReadOnlyList<MemberEvidence>? Evidence;
        public string? Side;
        public SearchError? Error;

        /// <summary>False for a field that this release does not know.</summary>
        public bool TryRead(ref Utf8JsonReader reader, JsonSerializerOptions options)
        {
            if (reader.Takes("seeds"u8))
            {
                Seeds = reader.GetStrings();
            }
            else if (reader.Takes("method"u8))
            {
                Method = reader.GetString();
            }
            else if (reader.Takes("version"u8))
            {
                Version = reader.GetInt32();
            }
            else if (reader.Takes("status"u8))
            {
                Status = JsonSerializer.Deserialize<SearchStatus>(ref reader, options);
            }
            else if (reader.Takes("size"u8))
            {
                Size = reader.GetInt32();
            }
            else if (reader.Takes("members"u8))
            {
                Members = reader.GetStrings();
            }
            else if (reader.Takes("containsSeeds"u8))
            {
                ContainsSeeds = reader.GetBoolean();
            }
            else if (reader.Takes("internalEdges"u8))
            {
                InternalEdges = reader.GetInt64();
            }
            else if (reader.Takes("boundaryEdges"u8))
            {
                BoundaryEdges = reader.GetInt64();
            }
            else if (reader.Takes("density"u8))
            {
                Density = reader.GetDoubleOrNull();
            }
            else if (reader.Takes("conductance"u8))
            {
                Conductance = reader.GetDoubleOrNull();
            }
            else if (reader.Takes("error"u8))
            {
                Error = JsonSerializer.Deserialize<SearchError>(ref reader, options);
            }
            else
            {
                return TryReadOptional(ref reader, options);
            }

            return true;
        }

        /// <summary>The fields that only an option adds.</summary>
        private bool TryReadOptional(ref Utf8JsonReader reader, JsonSerializerOptions options)
        {
            if (reader.Takes("excluded"u8))
            {
                Excluded = JsonSerializer.Deserialize<int?>(ref reader, options);
            }
            else if (reader.Takes("name"u8))
            {
                Name = reader.GetString();
            }
            else if (reader.Takes("central"u8))
            {
                Central = JsonSerializer.Deserialize<IReadOnlyList<string>>(ref reader, options);
            }
            else if (reader.Takes("centralities"u8))
            {
                Centralities = JsonSerializer.Deserialize<IReadOnlyList<double>>(ref reader, options);
            }
            else if (reader.Takes("keys"u8))
            {
                Keys = JsonSerializer.Deserialize<IReadOnlyDictionary<string, object>>(ref reader, CoterieJson.Options);
            }
            else if (reader.Takes("shares"u8))
            {
                Shares = JsonSerializer.Deserialize<IReadOnlyDictionary<string, object>>(ref reader, CoterieJson.Options);
            }
            else if (reader.Takes("evidence"u8))
            {
                Evidence = JsonSerializer.Deserialize<IReadOnlyList<MemberEvidence>>(ref reader, options);
            }
            else if (reader.Takes("side"u8))
            {
                Side = reader.GetString();
            }
            else
            {
                return false;
            }

            return true;
        }
    }
}
