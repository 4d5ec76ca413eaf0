using System.Buffers;
using Coterie.Formats.Tables;

namespace Coterie.Silo.Http;

/// <summary>
/// A response that is written as it is made. Bytes reach the connection only in whole pieces, so a failure within the first
/// can still be answered with a problem.
/// </summary>
internal sealed class LongAnswer(HttpResponse response)
{
    private const int PieceBytes = 64 << 10;

    private readonly ArrayBufferWriter<byte> _piece = new();

    public IBufferWriter<byte> Output => _piece;

    public RowWriter StartTable(string format)
    {
        response.ContentType = (format == "csv" ? "text/csv" : "text/tab-separated-values") + "; charset=utf-8";
        return new(_piece, (byte)(format == "csv" ? ',' : '\t'));
    }

    public ValueTask SendIfFullAsync() => _piece.WrittenCount >= PieceBytes ? SendAsync() : default;

    public async ValueTask SendAsync()
    {
        // Kestrel would copy all of a long write into its own buffers before it waits for the reader.
        for (int start = 0; start < _piece.WrittenCount; start += 2 * PieceBytes)
        {
            ReadOnlyMemory<byte> bytes = _piece.WrittenMemory.Slice(start, Math.Min(2 * PieceBytes, _piece.WrittenCount - start));
            await response.BodyWriter.WriteAsync(bytes, response.HttpContext.RequestAborted);
        }

        _piece.ResetWrittenCount();
    }
}
