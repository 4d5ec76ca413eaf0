using System.Text.Json;
using System.Text.Json.Serialization;
using Coterie.Contracts.Json;
using Microsoft.AspNetCore.Http.HttpResults;

namespace Coterie.Silo.Http.Pipeline;

/// <summary>
/// Writes a subgraph's edges as <c>[source, target, weight]</c> for a caller that prefers that (RFC 7240). It takes a third of the bytes.
/// </summary>
internal sealed class EdgeTriples : JsonConverter<SubgraphEdge>
{
    private const string Preference = "edges=triples";

    private static readonly JsonSerializerOptions WithTriples = new(CoterieJson.Streaming) { Converters = { new EdgeTriples() } };

    public static JsonHttpResult<Subgraph> AsPreferred(HttpContext context, Subgraph subgraph)
    {
        context.Response.Headers.Vary = "Prefer";
        if (!context.Request.Headers.GetCommaSeparatedValues("Prefer").Contains(Preference))
        {
            return TypedResults.Json(subgraph);
        }

        context.Response.Headers["Preference-Applied"] = Preference;
        return TypedResults.Json(subgraph, WithTriples);
    }

    public override SubgraphEdge Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        throw new NotSupportedException("The server only writes subgraphs.");

    public override void Write(Utf8JsonWriter writer, SubgraphEdge value, JsonSerializerOptions options)
    {
        writer.WriteStartArray();
        writer.WriteNumberValue(value.Source);
        writer.WriteNumberValue(value.Target);
        writer.WriteNumberValue(value.Weight);
        writer.WriteEndArray();
    }
}
