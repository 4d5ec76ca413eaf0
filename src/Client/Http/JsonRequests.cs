using System.Buffers;
using System.Text;
using System.Text.Json;
using Coterie.Contracts.Jobs;
using Coterie.Contracts.Json;
using Coterie.Contracts.Options;

namespace Coterie.Client.Http;

/// <summary>Writes the JSON bodies of requests.</summary>
internal static class JsonRequests
{
    public static HttpContent Job(JobMethod method, int version) => Body(json =>
    {
        WriteMethod(json, method, version);
        if (GivenCommunities.Of(method) is not { } communities)
        {
            return;
        }

        GivenCommunities.Check(method);
        json.WriteStartArray(GivenCommunities.Field);
        foreach (IReadOnlyList<string> members in communities)
        {
            WriteNames(json, members);
        }

        json.WriteEndArray();
    });

    /// <param name="queries">Null for a search from each vertex.</param>
    public static HttpContent Batch(SearchMethod method, int version, List<IReadOnlyList<string>>? queries) => Body(json =>
    {
        WriteMethod(json, method, version);
        if (queries is null)
        {
            json.WriteBoolean("eachVertex", true);
            return;
        }

        json.WriteStartArray("queries");
        queries.ForEach(seeds => WriteNames(json, seeds));
        json.WriteEndArray();
    });

    public static HttpContent Subgraph(SubgraphOptions options, int version) => Body(json =>
    {
        json.WriteNumber("version", version);
        WriteOptions(json, options);
        json.WritePropertyName("vertices");
        WriteNames(json, options.Vertices);
        json.WritePropertyName("seeds");
        WriteNames(json, options.Seeds);
    });

    /// <param name="version">Null for a job, which has its own.</param>
    public static HttpContent VertexTable(VertexChoice options, int? version) => Body(json =>
    {
        if (version is { } number)
        {
            json.WriteNumber("version", number);
        }

        WriteOptions(json, options);
        json.WritePropertyName("vertices");
        WriteNames(json, options.Vertices);
    });

    public static HttpContent Edit(GraphEdit edit) => Body(json =>
    {
        WriteEdges(json, "addEdges", edit.AddEdges, withWeights: true);
        WriteEdges(json, "removeEdges", edit.RemoveEdges, withWeights: false);
        WriteVertices(json, "addVertices", edit.AddVertices);
        WriteVertices(json, "removeVertices", edit.RemoveVertices);

        // A server of release 0.1 refuses the field.
        if (edit.IncreaseEdges.Count > 0)
        {
            WriteEdges(json, "increaseEdges", edit.IncreaseEdges, withWeights: true);
        }
    });

    public static HttpContent Of(Retention retention) => Body(json => WriteOptions(json, retention));

    public static HttpContent Label(string? label) => Body(json => json.WriteString("label", label));

    private static ReadOnlyMemoryContent Body(Action<Utf8JsonWriter> writeFields)
    {
        ArrayBufferWriter<byte> buffer = new();
        using (Utf8JsonWriter json = new(buffer, new() { Encoder = CoterieJson.Options.Encoder }))
        {
            json.WriteStartObject();
            writeFields(json);
            json.WriteEndObject();
        }

        return new(buffer.WrittenMemory) { Headers = { ContentType = new("application/json") } };
    }

    private static void WriteMethod(Utf8JsonWriter json, object method, int version)
    {
        json.WriteString("method", OptionSet.Of(method.GetType()).Method!.Name);
        json.WriteNumber("version", version);
        WriteOptions(json, method);
    }

    /// <summary>Defaults are left out, so an older server takes any request that uses only what it has.</summary>
    private static void WriteOptions(Utf8JsonWriter json, object options)
    {
        foreach ((OptionInfo option, object value) in OptionSet.Changed(options))
        {
            json.WritePropertyName(option.Name);
            JsonSerializer.Serialize(json, value, value.GetType(), CoterieJson.Options);
        }
    }

    private static void WriteNames(Utf8JsonWriter json, IReadOnlyList<string>? names)
    {
        if (names is null)
        {
            json.WriteNullValue();
            return;
        }

        json.WriteStartArray();
        foreach (string name in names)
        {
            json.WriteStringValue(name);
        }

        json.WriteEndArray();
    }

    private static void WriteVertices(Utf8JsonWriter json, string field, IReadOnlyList<string> names)
    {
        for (int i = 0; i < names.Count; i++)
        {
            CheckName(names[i], field, i);
        }

        json.WritePropertyName(field);
        WriteNames(json, names);
    }

    private static void WriteEdges(Utf8JsonWriter json, string field, IReadOnlyList<Edge> edges, bool withWeights)
    {
        json.WriteStartArray(field);
        for (int i = 0; i < edges.Count; i++)
        {
            (string source, string target, double weight) = edges[i];
            CheckName(source, field, i);
            CheckName(target, field, i);
            json.WriteStartObject();
            json.WriteString("source", source);
            json.WriteString("target", target);
            if (withWeights && weight != 1)
            {
                if (!double.IsFinite(weight) || weight < 0)
                {
                    throw Fault(field, i, $"the weight {weight}, and a weight must be a finite positive number");
                }

                json.WriteNumber("weight", weight);
            }

            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    /// <summary>Half of a surrogate pair would be written as U+FFFD, and the edit would then change another vertex.</summary>
    private static void CheckName(string? name, string field, int index)
    {
        if (string.IsNullOrEmpty(name))
        {
            throw Fault(field, index, "an empty name");
        }

        for (ReadOnlySpan<char> rest = name; !rest.IsEmpty;)
        {
            if (Rune.DecodeFromUtf16(rest, out _, out int length) != OperationStatus.Done)
            {
                throw Fault(field, index, "a name that is not valid Unicode");
            }

            rest = rest[length..];
        }
    }

    private static CoterieException Fault(string field, int index, string fault) =>
        new(ErrorCodes.InvalidRequest, $"{field}[{index}] has {fault}.");
}
