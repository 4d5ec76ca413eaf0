using System.Buffers;
using Coterie.Contracts.Json;

namespace Coterie.Cli.Output;

/// <summary>Writes each outcome as a line of JSON, as the HTTP API does.</summary>
/// <param name="asArray">Whether the lines together make one JSON array.</param>
internal sealed class JsonResultWriter(IBufferWriter<byte> output, bool asArray) : SearchResultWriter
{
    private bool _begun;

    public override void Write(SearchOutcome outcome) => Write(JsonOutcomes.From(outcome));

    public void Write(JsonOutcome outcome)
    {
        if (asArray)
        {
            output.Write(_begun ? ",\n"u8 : "[\n"u8);
            output.Write(outcome.Json.Span);
        }
        else
        {
            output.Write(outcome.Json.Span);
            output.Write("\n"u8);
        }

        _begun = true;
    }

    public override void Finish()
    {
        if (asArray)
        {
            output.Write(_begun ? "\n]\n"u8 : "[]\n"u8);
        }
    }
}
