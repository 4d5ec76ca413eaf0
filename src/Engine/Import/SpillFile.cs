using Coterie.Formats;

namespace Coterie.Engine.Import;

/// <summary>One scratch file that many <see cref="ArcLog"/>s spill into. It is made when first needed.</summary>
internal sealed class SpillFile(ScratchSpace scratch) : IDisposable
{
    private ScratchStream? _file;

    public long Append(ReadOnlySpan<byte> bytes)
    {
        _file ??= scratch.CreateFile();
        long offset = _file.Position;
        _file.Write(bytes);
        return offset;
    }

    public void Read(long offset, Span<byte> bytes)
    {
        while (!bytes.IsEmpty)
        {
            int read = _file!.ReadAt(offset, bytes);
            bytes = read > 0 ? bytes[read..] : throw new EndOfStreamException();
            offset += read;
        }
    }

    public void Dispose() => _file?.Dispose();
}
