//! Writing a CCSDS Attitude Ephemeris Message (504.0-B-1), in keyword-value notation (KVN).

use std::fmt::Write;

use nalgebra::{Matrix3, Rotation3, UnitQuaternion};

use super::oem::Object;
use crate::astro::{environment::eme2000_to_gcrf, time::Instant};

/// Returns the text of an AEM for attitudes at times in seconds from `epoch`. Each attitude is a matrix whose columns
/// are the body axes in GCRF. The creation date is the epoch, so that the same scenario always gives the same file.
/// `comment` must be one line of ASCII.
pub fn write(object: &Object, epoch: Instant, attitudes: &[(f64, Matrix3<f64>)], comment: &str) -> String {
    let Object { name, designator } = object;
    let stamp = |t: f64| format!("{:.6}", epoch.after(t)).replace('Z', "");
    let [start, stop] = [attitudes.first(), attitudes.last()].map(|end| stamp(end.map_or(0.0, |(t, _)| *t)));

    let mut text = format!(
        "CCSDS_AEM_VERS = 1.0\nCOMMENT {comment}\nCREATION_DATE = {}\nORIGINATOR = PHASE ZERO\n\nMETA_START\n\
         OBJECT_NAME = {name}\nOBJECT_ID = {designator}\nCENTER_NAME = EARTH\nREF_FRAME_A = EME2000\n\
         REF_FRAME_B = SC_BODY_1\nATTITUDE_DIR = A2B\nTIME_SYSTEM = UTC\nSTART_TIME = {start}\nSTOP_TIME = {stop}\n\
         ATTITUDE_TYPE = QUATERNION\nQUATERNION_TYPE = LAST\nINTERPOLATION_METHOD = LINEAR\nINTERPOLATION_DEGREE = 1\n\
         META_STOP\n\nDATA_START\n",
        stamp(0.0)
    );

    let to_eme2000 = eme2000_to_gcrf().transpose();
    let mut last = UnitQuaternion::identity().coords;
    for (t, body_to_gcrf) in attitudes {
        // A quaternion and its negative are the same attitude, and interpolation needs the one nearer to the last.
        let rotation = Rotation3::from_matrix_unchecked(to_eme2000 * body_to_gcrf);
        let q = UnitQuaternion::from_rotation_matrix(&rotation).coords;
        last = if q.dot(&last) < 0.0 { -q } else { q };

        // Writing to a string cannot fail.
        let _ = writeln!(text, "{} {:.10} {:.10} {:.10} {:.10}", stamp(*t), last.x, last.y, last.z, last.w);
    }
    text + "DATA_STOP\n"
}
