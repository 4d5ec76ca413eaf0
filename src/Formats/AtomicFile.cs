namespace Coterie.Formats;

/// <summary>A file that appears whole or not at all: it is written beside its place and moved there by <see cref="Commit"/>.</summary>
public sealed class AtomicFile : IDisposable
{
    private readonly string _path;
    private readonly string? _draft;

    public AtomicFile(string path)
    {
        FileInfo file = new(path);
        if (IsDevice(file.FullName))
        {
            _path = file.FullName;
            Stream = new FileStream(_path, FileMode.Open, FileAccess.Write);
            return;
        }

        _path = file.LinkTarget is null ? file.FullName : file.ResolveLinkTarget(returnFinalTarget: true)!.FullName;
        _draft = Path.Combine(Path.GetDirectoryName(_path)!, $".coterie-{Guid.NewGuid():N}.part");
        Stream = new FileStream(_draft, FileMode.CreateNew, FileAccess.Write);
        if (file.Exists && !OperatingSystem.IsWindows())
        {
            File.SetUnixFileMode(_draft, File.GetUnixFileMode(_path));
        }
    }

    public FileStream Stream { get; }

    public void Commit()
    {
        Stream.Flush(flushToDisk: _draft is not null);
        Stream.Dispose();
        if (_draft is not null)
        {
            File.Move(_draft, _path, overwrite: true);
        }
    }

    public void Dispose()
    {
        if (_draft is not null && !OperatingSystem.IsWindows())
        {
            // Closing may fail on a full disk, and the draft must go even then.
            File.Delete(_draft);
        }

        Stream.Dispose();
        if (_draft is not null)
        {
            File.Delete(_draft);
        }
    }

    /// <summary>A device, such as <c>/dev/null</c>, cannot be replaced, so it is written directly.</summary>
    private static bool IsDevice(string path) =>
        path.StartsWith("/dev/", StringComparison.Ordinal) && !path.StartsWith("/dev/shm/", StringComparison.Ordinal);
}
