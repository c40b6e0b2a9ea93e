//! The declarations from which a register's type, its `Spec` and its names all come.

/// Declares the enums of coded fields.
///
/// An enum that names every code of its field is used as it is. One marked `partial` has reserved
/// codes: its field is a `Result<Enum, u8>`, so that a reserved code survives a round trip.
macro_rules! codes {
    ($(
        $(#[$meta:meta])*
        $name:ident $(: $partial:ident)? {
            $($(#[$variant_meta:meta])* $variant:ident = $code:literal,)+
        }
    )+) => {$(
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[cfg_attr(feature = "defmt", derive(defmt::Format))]
        #[repr(u8)]
        pub enum $name {
            $($(#[$variant_meta])* $variant = $code,)+
        }

        #[cfg(feature = "names")]
        impl crate::names::FieldType for $name {
            const KIND: crate::names::Kind =
                crate::names::Kind::Coded(&[$(($code, stringify!($variant)),)+]);
        }

        conversions!($name $($partial)? { $($variant = $code,)+ });
    )+};
}

macro_rules! conversions {
    ($name:ident partial { $($variant:ident = $code:literal,)+ }) => {
        impl $name {
            /// The variant with this code, or the code itself if it is reserved.
            #[inline(always)]
            pub const fn decode(code: u8) -> Result<Self, u8> {
                match code {
                    $($code => Ok(Self::$variant),)+
                    _ => Err(code),
                }
            }

            #[inline(always)]
            pub(crate) const fn encode(value: Result<Self, u8>) -> u8 {
                match value {
                    Ok(named) => named as u8,
                    Err(code) => code,
                }
            }
        }
    };
    ($name:ident { $first:ident = $first_code:literal, $($variant:ident = $code:literal,)+ }) => {
        impl $name {
            #[inline(always)]
            pub(crate) const fn from_bits(code: u8) -> Self {
                match code {
                    $($code => Self::$variant,)+
                    _ => Self::$first,
                }
            }

            #[inline(always)]
            pub(crate) const fn into_bits(self) -> u8 {
                self as u8
            }
        }
    };
}

/// Declares a module's registers: `Name: Access(address, reset) => { fields }`.
///
/// Fields run from bit 7 down, as the datasheets print them, each with its width. A reserved one
/// starts with `_`. Registers that share their fields are listed together, with commas.
macro_rules! registers {
    ($map:ty; $($(
        $(#[$($meta:tt)*])*
        $name:ident: $access:ident($address:literal, $reset:literal)
        $(.$rule:ident($($argument:literal),*))*
    ),+ => $fields:tt)+) => {
        $($(register! {
            $map; $(#[$($meta)*])* $name $access $address $reset [$(.$rule($($argument),*))*] $fields
        })+)+

        pub(crate) const SPECS: &[crate::Spec] = &[$($(<$name as crate::Register>::SPEC,)+)+];

        #[cfg(feature = "names")]
        pub(crate) const NAMES: &[crate::names::RegisterInfo] = &[$($($name::INFO,)+)+];
    };
}

macro_rules! register {
    (
        $map:ty; $(#[$($meta:tt)*])* $name:ident $access:ident $address:literal $reset:literal
        [$($rules:tt)*]
        { $($(#[$($field_meta:tt)*])* $field:ident: $ty:ident $(<$code:ident, u8>)? = $width:tt,)+ }
    ) => {
        $(#[$($meta)*])*
        #[doc = ""]
        #[doc = concat!(
            "Address `", stringify!($address), "`, reset value `", stringify!($reset),
            "`, [`", stringify!($access), "`](crate::Access::", stringify!($access), ")."
        )]
        #[bitfield_struct::bitfield(
            u8, order = Msb, new = false, default = false, conversion = false,
            defmt = cfg(feature = "defmt")
        )]
        #[derive(PartialEq, Eq)]
        pub struct $name {
            $(
                $(#[$($field_meta)*])*
                // Inlined, a setter whose value is known to fit leaves no panic path behind.
                #[inline(always)]
                #[allow(clippy::result_unit_err)]
                #[bits($width $(, from = $code::decode, into = $code::encode)?)]
                pub $field: $ty $(<$code, u8>)?,
            )+
        }

        impl $name {
            /// The sub-address.
            pub const ADDRESS: u8 = $address;
            /// The value after a reset.
            pub const RESET: Self = Self($reset);

            #[cfg(feature = "names")]
            const INFO: crate::names::RegisterInfo = crate::names::RegisterInfo::new(
                stringify!($name),
                <Self as crate::Register>::SPEC,
                &[$((stringify!($field), $width, <$ty $(<$code, u8>)? as crate::names::FieldType>::KIND),)+],
            );

            /// The register that holds this byte.
            #[inline(always)]
            pub const fn from_bits(bits: u8) -> Self {
                Self(bits)
            }

            /// The register's byte.
            #[inline(always)]
            pub const fn into_bits(self) -> u8 {
                self.0
            }

            /// Takes the register from an image, which holds register `n` at index `n`.
            #[inline(always)]
            pub const fn load(image: &[u8]) -> Self {
                Self(crate::byte(image, $address))
            }

            /// Puts the register into an image. One too short for it is left alone.
            #[inline(always)]
            pub const fn store(self, image: &mut [u8]) {
                crate::put(image, $address, self.0);
            }
        }

        /// The reset value, with the reserved bits as a write must carry them.
        impl Default for $name {
            fn default() -> Self {
                let spec = <Self as crate::Register>::SPEC;
                Self(spec.reset() & !spec.reserved_mask() | spec.reserved_value())
            }
        }

        impl crate::sealed::Sealed for $name {}

        impl crate::Register for $name {
            type Map = $map;
            const SPEC: crate::Spec = crate::Spec::new(
                crate::Access::$access, $address, $reset, &[$((stringify!($field), $width),)+],
            ) $($rules)*;
        }

        markers!($name $access);
    };
}

macro_rules! markers {
    ($name:ident ReadOnly) => {
        impl crate::Readable for $name {}
    };
    ($name:ident ReadModifyWrite) => {
        impl crate::Readable for $name {}
    };
    ($name:ident WriteOnly) => {
        impl crate::Writable for $name {}
    };
    ($name:ident $both:ident) => {
        impl crate::Readable for $name {}
        impl crate::Writable for $name {}
    };
}

/// Declares a chip from the modules that hold its registers.
macro_rules! chip {
    (
        $(#[$meta:meta])*
        $name:ident($part:literal, $address:literal, $bus_hz:literal): $($module:ident),+
    ) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[cfg_attr(feature = "defmt", derive(defmt::Format))]
        pub enum $name {}

        impl $name {
            const SPECS: &'static [&'static [crate::Spec]] = &[$($module::SPECS),+];
        }

        impl crate::sealed::Sealed for $name {}

        impl crate::Chip for $name {
            const NAME: &'static str = $part;
            const BUS_ADDRESS: u8 = $address;
            const MAX_BUS_HZ: u32 = $bus_hz;
            const LAYOUT: &'static crate::Layout = &crate::Layout::new(Self::SPECS);
            #[cfg(feature = "names")]
            const MAP: crate::names::Map = crate::names::Map::new(&[$($module::NAMES),+]);

            fn spec(address: u8) -> Option<crate::Spec> {
                crate::layout::find(Self::SPECS, address)
            }
        }
    };
}
