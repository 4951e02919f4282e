// Stand-ins for the members of UnityEngine and UnityEditor that the package uses, with the signatures of Unity's scripting reference.
using System;

namespace UnityEngine
{
    public struct Vector3
    {
        public float x, y, z;
        public Vector3(float x, float y, float z) { this.x = x; this.y = y; this.z = z; }
        public static Vector3 zero => new Vector3();
        public float magnitude => (float)Math.Sqrt(Dot(this, this));
        public Vector3 normalized => magnitude > 1e-5f ? this * (1 / magnitude) : zero;
        public static Vector3 ClampMagnitude(Vector3 v, float maxLength) => v.magnitude > maxLength ? v.normalized * maxLength : v;
        public static float Dot(Vector3 a, Vector3 b) => a.x * b.x + a.y * b.y + a.z * b.z;
        public static Vector3 operator +(Vector3 a, Vector3 b) => new Vector3(a.x + b.x, a.y + b.y, a.z + b.z);
        public static Vector3 operator -(Vector3 a, Vector3 b) => a + b * -1;
        public static Vector3 operator *(Vector3 a, float d) => new Vector3(a.x * d, a.y * d, a.z * d);
    }

    public struct Mathf
    {
        public const float Rad2Deg = 57.29578f;
        public static float Abs(float f) => Math.Abs(f);
        public static float Atan2(float y, float x) => (float)Math.Atan2(y, x);
        public static float Min(float a, float b) => Math.Min(a, b);
        public static float Clamp01(float value) => Math.Max(0, Math.Min(value, 1));
        public static float Repeat(float t, float length) => t - (float)Math.Floor(t / length) * length;
    }

    public class Object
    {
        public static void Destroy(Object obj) { }
    }

    public class Behaviour : Component { }
    public class MonoBehaviour : Behaviour { }

    public class Component : Object
    {
        readonly AudioSource[] source = new AudioSource[1];
        Transform own;
        public T GetComponent<T>() => (T)(object)(source[0] ?? (source[0] = new AudioSource()));
        public Transform transform => own ?? (own = new Transform());
    }

    // It never rolls.
    public class Transform : Component
    {
        public Vector3 position { get; set; }
        public Vector3 forward { get; set; } = new Vector3(0, 0, 1);
        public Vector3 right => new Vector3(forward.z, 0, -forward.x).normalized;
    }

    public sealed class Camera : Behaviour
    {
        public static Camera main { get; } = new Camera();
    }

    public enum WindZoneMode { Directional, Spherical }

    public class WindZone : Component
    {
        public WindZoneMode mode { get; set; }
        public float radius { get; set; }
        public float windMain { get; set; }
        public float windPulseMagnitude { get; set; }
    }

    public struct ContactPoint
    {
        public Vector3 point { get; internal set; }
        public Vector3 normal { get; internal set; }
    }

    public class Collision
    {
        internal ContactPoint contact;
        public int contactCount => 1;
        public Vector3 relativeVelocity { get; internal set; }
        public ContactPoint GetContact(int index) => contact;
    }

    public enum AudioSpeakerMode { Mono = 1, Stereo, Quad, Surround, Mode5point1, Mode7point1, Prologic }

    public sealed class AudioSettings
    {
        public delegate void AudioConfigurationChangeHandler(bool deviceWasChanged);
        public static event AudioConfigurationChangeHandler OnAudioConfigurationChanged;
        public static int outputSampleRate { get; set; } = 48000;
        public static AudioSpeakerMode speakerMode { get; set; } = AudioSpeakerMode.Stereo;
        public static void GetDSPBufferSize(out int bufferLength, out int numBuffers) { bufferLength = 1024; numBuffers = 4; }
        internal static void Change() => OnAudioConfigurationChanged(true);
    }

    public sealed class AudioClip : Object
    {
        internal float[] samples;
        public static AudioClip Create(string name, int lengthSamples, int channels, int frequency, bool stream) => new AudioClip();
        public bool SetData(float[] data, int offsetSamples) => (samples = data) != null;
    }

    public sealed class AudioSource : Behaviour
    {
        public AudioClip clip { get; set; }
        public bool loop { get; set; }
        public float spatialBlend { get; set; } = 1;
        public float volume { get; set; } = 1;
        public bool isPlaying { get; private set; }
        public void Play() => isPlaying = true;
        public void Stop() => isPlaying = false;
    }

    public class Application
    {
        public static string streamingAssetsPath { get; internal set; }
    }

    public class Debug
    {
        public static void LogWarning(object message, Object context) => Console.Error.WriteLine(message);
        public static void LogError(object message, Object context) => Console.Error.WriteLine(message);
    }

    public sealed class AddComponentMenu : Attribute { public AddComponentMenu(string menuName) { } }
    public sealed class RequireComponent : Attribute { public RequireComponent(Type requiredComponent) { } }
    public sealed class DisallowMultipleComponent : Attribute { }
    public class HeaderAttribute : Attribute { public HeaderAttribute(string header) { } }
    public class TooltipAttribute : Attribute { public TooltipAttribute(string tooltip) { } }
    public sealed class MinAttribute : Attribute { public MinAttribute(float min) { } }
}

namespace UnityEditor.Build.Reporting
{
    public struct BuildSummary
    {
        public string outputPath { get; internal set; }
    }

    public sealed class BuildReport
    {
        public BuildSummary summary { get; internal set; }
    }
}

namespace UnityEditor.Build
{
    public interface IPostprocessBuildWithReport
    {
        int callbackOrder { get; }
        void OnPostprocessBuild(Reporting.BuildReport report);
    }
}
