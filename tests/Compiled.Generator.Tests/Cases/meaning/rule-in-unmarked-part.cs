// Gets: CMP021
Console.WriteLine(new Site(true) { Net = new(Http2: true) }.IsValid());

public record Net(bool Tls = false, bool Http2 = false) { [Rule] bool NeedsTls => !Http2 || Tls; }
[ConstraintModel] public partial record Site(bool IsPublic) { public Net Net { get; init; } = new(); }
