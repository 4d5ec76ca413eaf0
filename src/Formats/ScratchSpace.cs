using Coterie.Contracts.Options;

namespace Coterie.Formats;

/// <summary>
/// A folder for scratch files, and the count of their bytes. They have no names while they are open, so nothing else can count them.
/// </summary>
/// <param name="folder">Null for the system's temporary folder.</param>
public sealed class ScratchSpace(string? folder = null, long? limit = null)
{
    private long _bytes;

    public long Bytes => Interlocked.Read(ref _bytes);

    /// <summary>A private file that is gone when it is closed, even if the process is killed.</summary>
    public ScratchStream CreateFile()
    {
        string path = Path.Combine(folder ?? Path.GetTempPath(), $"coterie-{Guid.NewGuid():N}.tmp");
        FileStreamOptions options = new() { Mode = FileMode.CreateNew, Access = FileAccess.ReadWrite, BufferSize = 0 };
        if (OperatingSystem.IsWindows())
        {
            options.Options = FileOptions.DeleteOnClose;
            return new(new(path, options), this);
        }

        options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        FileStream file = new(path, options);
        File.Delete(path);
        return new(file, this);
    }

    /// <summary>Counts a file's growth before it happens.</summary>
    /// <exception cref="ScratchFullException">It would pass the limit.</exception>
    internal void Take(long more, long lengthOfFile)
    {
        if (Interlocked.Add(ref _bytes, more) > limit)
        {
            GiveBack(more);
            throw new ScratchFullException(limit.Value, lengthOfFile > limit);
        }
    }

    internal void GiveBack(long bytes) => Interlocked.Add(ref _bytes, -bytes);
}

/// <param name="isHopeless">Whether one file alone is past the limit.</param>
public sealed class ScratchFullException(long limit, bool isHopeless)
    : IOException($"The scratch files would pass the limit --max-scratch of {Quantities.FormatBytes(limit)}.")
{
    public bool IsHopeless => isHopeless;
}
