using UnityEngine;

namespace Zawa
{
    /// <summary>
    /// What ZawaSource and ZawaTree have in common: they follow a WindZone, the listener and collisions, and read back the wind.
    /// Either goes on a tree with its pivot at the foot of the trunk. zawa has Unity's axes, and its origin at that pivot.
    /// </summary>
    public abstract class ZawaBehaviour : MonoBehaviour
    {
        const float SoftestStrike = 0.02f; // below it, a body is only settling
        const float StrongestWind = 40; // m/s
        const float Farthest = 10000; // m

        [Header("To zawa")]
        [Tooltip("Sets the wind. Main is its speed, and Pulse Magnitude its gustiness.")]
        public WindZone windZone;

        [Tooltip("The wind in m/s for which a zone's Main is 1.")]
        [Min(0.01f)] public float windScale = 8;

        [Tooltip("Where the sound is heard from. If empty, the main camera.")]
        public Transform listener;

        [Tooltip("The speed in m/s at which a collision strikes with full force.")]
        [Min(0.01f)] public float hardestImpact = 10;

        [Tooltip("More trees of the same kind, to be heard where they stand at the start.")]
        public Transform[] otherTrees = new Transform[0];

        [Header("From zawa")]
        [Tooltip("A second, directional zone, which is made to blow with the gusts that are heard.")]
        public WindZone gustZone;

        /// <summary>The wind at the listener, gusts included, in m/s. While zawa is away, the zone's mean wind.</summary>
        public Vector3 Wind { get; private set; }

        /// <summary>Strikes the wood nearest a place in the world, with a velocity from 0 to 1.</summary>
        public void Strike(Vector3 place, float velocity)
        {
            var at = FromFoot(place);
            Tell("/strike/at", at.x, at.y, at.z, Mathf.Clamp01(velocity));
        }

        /// <summary>Sends a message once, if the component is enabled.</summary>
        protected abstract void Tell(string address, params object[] args);

        /// <summary>Keeps a parameter at a value.</summary>
        protected abstract void Hold(string address, params float[] values);

        protected void CheckZones()
        {
            if (gustZone == null || gustZone != windZone) return;
            Debug.LogWarning("zawa: the gust zone is also the wind zone, and would feed on itself. It is left out.", this);
            gustZone = null;
        }

        protected void SendScene()
        {
            Wind = windZone != null ? SendWind() : Vector3.zero;
            SendListener();
        }

        /// <summary>Takes the wind that is heard, or null if none is.</summary>
        protected void TakeWind(Vector3? heard)
        {
            Wind = heard ?? Wind;
            if (gustZone == null) return;
            gustZone.windMain = Wind.magnitude / windScale;
            gustZone.windPulseMagnitude = 0; // Unity's own pulses would be gusts that nobody hears
            if (Wind.magnitude > 0.01f) gustZone.transform.forward = Wind.normalized;
        }

        protected void PlantOtherTrees()
        {
            for (var i = 0; i < otherTrees.Length; i++)
            {
                if (otherTrees[i] == null) continue;
                var at = FromFoot(otherTrees[i].position);
                Tell($"/plant/unity{i}/add", at.x, at.y, at.z);
            }
        }

        protected void OnCollisionEnter(Collision collision)
        {
            if (collision.contactCount == 0) return;
            var contact = collision.GetContact(0);
            var velocity = Mathf.Abs(Vector3.Dot(collision.relativeVelocity, contact.normal)) / hardestImpact;
            if (velocity >= SoftestStrike) Strike(contact.point, velocity);
        }

        // Returns the zone's mean wind at the tree, in m/s.
        Vector3 SendWind()
        {
            var wind = windZone.transform.forward;
            if (windZone.mode == WindZoneMode.Spherical)
            {
                var outward = transform.position - windZone.transform.position;
                var share = outward.magnitude < windZone.radius ? 1 - outward.magnitude / windZone.radius : 0;
                wind = (outward.magnitude > 0.001f ? outward.normalized : wind) * share;
            }
            wind *= windZone.windMain * windScale;
            Hold("/wind/strength", Mathf.Min(wind.magnitude, StrongestWind));
            Hold("/wind/gustiness", Mathf.Clamp01(windZone.windPulseMagnitude));
            if (wind.magnitude > 0) Hold("/wind/direction", Bearing(-wind.x, -wind.z));
            return wind;
        }

        void SendListener()
        {
            var head = listener != null ? listener : Camera.main != null ? Camera.main.transform : null;
            if (head == null) return;
            var at = FromFoot(head.position);
            Hold("/listener/position", at.x, at.y, at.z);
            // The line of the ears still has a bearing when the camera looks straight down.
            Hold("/listener/facing", Bearing(-head.right.z, head.right.x));
        }

        Vector3 FromFoot(Vector3 place) => Vector3.ClampMagnitude(place - transform.position, Farthest - 1);

        // Degrees clockwise from +z.
        static float Bearing(float x, float z) => Mathf.Repeat(Mathf.Atan2(x, z) * Mathf.Rad2Deg, 360);
    }
}
