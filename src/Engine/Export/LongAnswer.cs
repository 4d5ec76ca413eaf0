using System.Buffers;
using System.Text.Json;
using Coterie.Contracts.Json;
using Coterie.Formats.Registry;
using Coterie.Formats.Tables;

namespace Coterie.Engine.Export;

/// <summary>
/// A file that is written as it is made. Bytes reach the target only in whole pieces, so a failure within the first piece
/// leaves the target untouched.
/// </summary>
internal sealed class LongAnswer(IExportTarget target, CancellationToken cancellation)
{
    private const int PieceBytes = 64 << 10;
    private const int LargestLineHeld = 256 << 10;

    private readonly ArrayBufferWriter<byte> _piece = new();

    public IBufferWriter<byte> Output => _piece;

    public IRowWriter StartTable(string format, TableField[] fields, bool verbatim)
    {
        target.Describe(GraphFormats.Named(format).MediaType, fileName: null, notes: []);
        return TableFormats.Start(format, fields, _piece, verbatim);
    }

    /// <summary>Writes one JSON value a line.</summary>
    /// <param name="sizeOf">The memory of an item, if some may be too large to hold as JSON too.</param>
    public async Task WriteLinesAsync<T>(IAsyncEnumerable<T> items, Func<T, long>? sizeOf = null)
    {
        target.Describe(CoterieJson.LinesType, fileName: null, notes: []);
        await using Utf8JsonWriter json = new(_piece, new() { Encoder = CoterieJson.Options.Encoder, SkipValidation = true });
        await foreach (T item in items)
        {
            if (sizeOf?.Invoke(item) > LargestLineHeld)
            {
                await SendAsync();
                await JsonSerializer.SerializeAsync(target.Body, item, CoterieJson.Options, cancellation);
                await target.Body.WriteAsync("\n"u8.ToArray(), cancellation);
                continue;
            }

            JsonSerializer.Serialize(json, item, CoterieJson.Options);
            json.Reset();
            _piece.Write("\n"u8);
            await SendIfFullAsync();
        }

        await SendAsync();
    }

    public ValueTask SendIfFullAsync() => _piece.WrittenCount >= PieceBytes ? SendAsync() : default;

    public async ValueTask SendAsync()
    {
        // A web server would copy all of a long write into its own buffers before it waits for the reader.
        for (int start = 0; start < _piece.WrittenCount; start += 2 * PieceBytes)
        {
            int length = Math.Min(2 * PieceBytes, _piece.WrittenCount - start);
            await target.Body.WriteAsync(_piece.WrittenMemory.Slice(start, length), cancellation);
        }

        _piece.ResetWrittenCount();
    }
}
