using Microsoft.Data.Sqlite;

namespace Coterie.Stores.Sqlite;

/// <summary>The SQLite file of a data folder, which one server has at a time.</summary>
internal sealed class SqliteDatabase : IDisposable
{
    public const string FileName = "coterie.db";

    private const int Format = 1;

    // Less than this may not be enough to open the file or to write a record.
    private const long LeastRoom = 256 << 10;

    private readonly FileStream _lock;
    private readonly string _logPath;
    private readonly string _connectionString;

    public SqliteDatabase(string folder)
    {
        _lock = Lock(folder);
        string path = Path.GetFullPath(Path.Combine(folder, FileName));
        _connectionString = new SqliteConnectionStringBuilder { DataSource = path, Pooling = false }.ToString();
        _logPath = Path.Combine(folder, FileName + "-wal");
        try
        {
            Reserve = new(folder);
            if (!Reserve.HasRoomFor(LeastRoom))
            {
                Reserve.Release();
            }

            Prepare(folder);
        }
        catch (Exception error)
        {
            _lock.Dispose();
            throw error as CoterieException ?? new(ErrorCodes.DamagedData, $"Cannot open {FileName} in {folder}: {error.Message}");
        }
    }

    public DiskReserve Reserve { get; }

    public static object? Run(SqliteConnection connection, string sql)
    {
        using SqliteCommand command = new(sql, connection);
        return command.ExecuteScalar();
    }

    public SqliteConnection Connect()
    {
        SqliteConnection connection = new(_connectionString);
        connection.Open();

        // FULL makes each commit survive a power cut. The limit shrinks the log again after a large import.
        Run(connection, "PRAGMA synchronous = FULL; PRAGMA wal_autocheckpoint = 1024; PRAGMA journal_size_limit = 4194304");
        return connection;
    }

    /// <summary>Blocks are written twice, to the log and then to the file, and so is what the log holds already.</summary>
    public bool HasRoomFor(long blockBytes) => Reserve.HasRoomFor((2 * blockBytes) + LogBytes() + LeastRoom);

    public void Dispose() => _lock.Dispose();

    private static FileStream Lock(string folder)
    {
        string path = Path.Combine(folder, "coterie.lock");
        try
        {
            Directory.CreateDirectory(folder);
            return new(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException) when (File.Exists(path))
        {
            throw new CoterieException(
                ErrorCodes.Unavailable, $"Another server is using the data folder {folder}; stop it, or choose another with --data.");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new CoterieException(ErrorCodes.InvalidOption, $"Cannot use the data folder '{folder}': {error.Message}");
        }
    }

    private long LogBytes() => new FileInfo(_logPath) is { Exists: true } log ? log.Length : 0;

    private void Prepare(string folder)
    {
        using SqliteConnection connection = Connect();
        long format = (long)Run(connection, "PRAGMA user_version")!;
        if (format > Format)
        {
            throw new CoterieException(
                ErrorCodes.DamagedData,
                $"The store in {folder} has format {format}, which needs a newer Coterie than this one of format {Format}.");
        }

        if (format == 0)
        {
            Run(connection, "PRAGMA page_size = 16384; PRAGMA auto_vacuum = INCREMENTAL");
            const string CreateTable = "CREATE TABLE items (key TEXT PRIMARY KEY, tag INTEGER NOT NULL, bytes BLOB NOT NULL)";
            Run(connection, $"BEGIN; {CreateTable}; PRAGMA user_version = {Format}; COMMIT");
        }

        Run(connection, "PRAGMA journal_mode = WAL");
    }
}
