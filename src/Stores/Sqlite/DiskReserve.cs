namespace Coterie.Stores.Sqlite;

/// <summary>
/// Room on the disk that is kept in a file of no content, and given back when the disk is full.
/// SQLite writes even a deletion to its log first, so without this a full disk could never be freed.
/// </summary>
internal sealed class DiskReserve
{
    public const string FileName = "coterie.reserve";

    private const long LargestSize = 8 << 20;

    private readonly DriveInfo _disk;
    private readonly string _path;
    private readonly long _size;

    public DiskReserve(string folder)
    {
        _disk = new(Path.GetFullPath(folder));
        _path = Path.Combine(folder, FileName);
        _size = Math.Min(LargestSize, _disk.TotalSize / 8);
    }

    /// <summary>Whether so much is free beside the reserve, which is taken first if it has been given back.</summary>
    public bool HasRoomFor(long bytes)
    {
        if (!File.Exists(_path) && _disk.AvailableFreeSpace >= _size + bytes)
        {
            TryTake();
        }

        // A file system that does not know its size can only be tried.
        return _size == 0 || (File.Exists(_path) && _disk.AvailableFreeSpace >= bytes);
    }

    public void Release() => File.Delete(_path);

    private void TryTake()
    {
        try
        {
            FileStreamOptions options = new() { Mode = FileMode.Create, Access = FileAccess.Write, PreallocationSize = _size };
            using FileStream file = new(_path, options);
            file.SetLength(_size);
        }
        catch (IOException)
        {
            Release();
        }
    }
}
