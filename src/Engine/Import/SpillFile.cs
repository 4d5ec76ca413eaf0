using Coterie.Formats;

namespace Coterie.Engine.Import;

/// <summary>One scratch file that many <see cref="ArcLog"/>s spill into. It is made when first needed.</summary>
internal sealed class SpillFile(string? folder) : IDisposable
{
    private FileStream? _file;
    private long _length;

    public long Append(ReadOnlySpan<byte> bytes)
    {
        _file ??= ScratchFile.Create(folder);
        long offset = _length;
        RandomAccess.Write(_file.SafeFileHandle, bytes, offset);
        _length += bytes.Length;
        return offset;
    }

    public void Read(long offset, Span<byte> bytes)
    {
        while (!bytes.IsEmpty)
        {
            int read = RandomAccess.Read(_file!.SafeFileHandle, bytes, offset);
            bytes = read > 0 ? bytes[read..] : throw new EndOfStreamException();
            offset += read;
        }
    }

    public void Dispose() => _file?.Dispose();
}
